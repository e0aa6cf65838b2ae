using System.Runtime.CompilerServices;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning;

/// <summary>Estimates operators on their own, from the stores' exact counts of triple patterns. It counts over all graphs.</summary>
internal sealed class Estimator(DatasetView data, CancellationToken cancellation)
{
    /// <summary>How many steps a closure is assumed to take.</summary>
    private const double ClosureDepth = 5;

    private readonly Dictionary<object, Cardinality> known = new(ReferenceEqualityComparer.Instance);

    /// <summary>The share of rows that a condition is guessed to keep.</summary>
    public static double Selectivity(Expression condition) => condition switch
    {
        Call { Function: Function.Equal or Function.SameTerm } => 0.05,
        Call { Function: Function.In or Function.Regex or Function.Contains or Function.StrStarts or Function.StrEnds } => 0.1,
        Call { Function: Function.NotEqual or Function.Bound } => 0.9,
        _ => 0.4,
    };

    public static double Selectivity(Seq<Expression> conditions) => conditions.Aggregate(1.0, (share, each) => share * Selectivity(each));

    /// <summary>The share of rows that a condition keeps, given the patterns that bind its variables.</summary>
    public double ShareOf(Expression condition, Seq<TriplePattern> context) => data.Snapshot.Count == 0 ? 1 : Selectivity(condition);

    /// <summary>For at most <see cref="PatternEstimates.MostTriples"/> patterns.</summary>
    public PatternEstimates OfPatterns(Seq<TriplePattern> triples) => new(triples.Map(Of));

    public Cardinality Of(Operator node) => known.TryGetValue(node, out var estimate) ? estimate : known[node] = Estimate(node);

    public Cardinality Of(TriplePattern triple) =>
        known.TryGetValue(triple, out var estimate) ? estimate : known[triple] = Estimate(triple);

    private Cardinality Estimate(Operator node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return node switch
        {
            GraphPattern pattern => JoinAll(pattern.Triples.Map(Of)).Times(Selectivity(pattern.Constraints)),
            PathPattern path => Estimate(path),
            Values values => new(values.Rows.Count, values.Variables.ToDictionary(each => each, _ => Math.Max(values.Rows.Count, 1.0))),
            NoRows => Cardinality.One.Times(0),
            Join join => JoinAll(join.Inputs.Map(Of)),
            Union union => Cardinality.Union(union.Inputs.Map(Of)),
            LeftJoin join => Of(join.Left).Join(Of(join.Right)).AtLeast(Of(join.Left).Rows),
            BinaryOperator test => Of(test.Left).Times(0.5),
            Filter filter => Of(filter.Input).Times(Selectivity(filter.Conditions)),
            Extend extend => Of(extend.Input).With(extend.Variable, Of(extend.Input).Rows),
            GraphSelection { Name: Variable name } graph => Of(graph.Input).With(name, data.NamedGraphs.Count),
            Group group => Of(group.Input).DistinctOn(VariableSet.Of(group.Keys)).AtLeast(1),
            Project project => Of(project.Input).Keep(project.Variables),
            Distinct distinct => Of(distinct.Input).DistinctOn(distinct.Possible),
            Slice slice => Of(slice.Input).AtMost(slice.Limit ?? Cardinality.MostRows),
            OrderBy { Limit: { } limit } order => Of(order.Input).AtMost(limit),
            UnaryOperator unary => Of(unary.Input),
            _ => Cardinality.One,
        };
    }

    private Cardinality JoinAll(Seq<Cardinality> parts) => parts.Aggregate(Cardinality.One, (joined, part) =>
    {
        cancellation.ThrowIfCancellationRequested();
        return joined.Join(part);
    });

    private Cardinality Estimate(TriplePattern triple)
    {
        if (triple.Predicate is Variable predicate)
        {
            return OfEnds(triple.Subject, AllRelations(), triple.Object).With(predicate, data.Snapshot.Relations.Count);
        }

        var relation = RelationOf(((Constant)triple.Predicate).Term);
        return OfEnds(triple.Subject, SizeOf(relation), triple.Object, relation);
    }

    private Cardinality Estimate(PathPattern path) => OfEnds(path.Subject, SizeOf(path.Path), path.Object);

    private Cardinality OfEnds(Atom subject, Size size, Atom @object, Relation? relation = null)
    {
        var rows = size.Pairs;
        rows *= ShareOf(subject, Direction.Forward, size.Subjects, relation);
        rows *= ShareOf(@object, Direction.Backward, size.Objects, relation);
        var domains = new Dictionary<Variable, double>();
        var isRestricted = subject is Constant || @object is Constant;
        foreach (var (end, distinct) in (ReadOnlySpan<(Atom, double)>)[(subject, size.Subjects), (@object, size.Objects)])
        {
            if (end is Variable variable)
            {
                // A constant at the other end may pick values at random or a class of their own; this lies between the two.
                domains[variable] = Math.Max(1, isRestricted ? Math.Sqrt(rows * distinct) : distinct);
            }
        }

        return new(subject is Variable && subject == @object ? rows / Math.Max(1, size.Objects) : rows, domains);
    }

    private double ShareOf(Atom end, Direction direction, double distinct, Relation? relation)
    {
        if (end is not Constant constant)
        {
            return 1;
        }

        return relation is null
            ? 1 / Math.Max(1, distinct)
            : (double)relation.CountOf(direction, data.Terms.IdOf(constant.Term)) / relation.Count;
    }

    private Relation? RelationOf(Term predicate) => data.Snapshot.FindRelation(data.Terms.IdOf(predicate));

    private Size AllRelations() => new(data.Snapshot.Count, data.Snapshot.DistinctSubjects, data.Snapshot.DistinctObjects);

    private static Size SizeOf(Relation? relation) =>
        relation is null ? default : new(relation.Count, relation.DistinctSubjects, relation.DistinctObjects);

    private Size SizeOf(PropertyPath path) => path switch
    {
        LinkPath link => SizeOf(RelationOf(link.Predicate)),
        InversePath inverse => SizeOf(inverse.Path).Inverse,
        SequencePath sequence => sequence.Steps.Select(SizeOf).Aggregate((first, second) => first.Then(second)),
        AlternativePath alternative => alternative.Choices.Select(SizeOf).Aggregate((first, second) => first.Or(second)),
        RepeatedPath repeated => SizeOf(repeated),
        _ => AllRelations(),
    };

    private Size SizeOf(RepeatedPath path)
    {
        var once = SizeOf(path.Path);
        var repeated = path.AllowsMany ? once with { Pairs = once.Pairs * ClosureDepth } : once;
        if (!path.AllowsZero)
        {
            return repeated;
        }

        // Every node is also its own end. A constant, though, is usually one that the step does lead from or to.
        var nodes = Math.Max(1.0, data.Snapshot.DistinctSubjects + data.Snapshot.DistinctObjects);
        var growth = nodes / Math.Max(1, once.Subjects + once.Objects);
        return new(nodes + (repeated.Pairs * growth), Math.Max(1, once.Subjects) * growth, Math.Max(1, once.Objects) * growth);
    }

    /// <summary>The size of a binary relation.</summary>
    private readonly record struct Size(double Pairs, double Subjects, double Objects)
    {
        public Size Inverse => new(Pairs, Objects, Subjects);

        public Size Or(Size other) => new(Pairs + other.Pairs, Subjects + other.Subjects, Objects + other.Objects);

        public Size Then(Size next) =>
            new(Math.Min(Cardinality.MostRows, Pairs * next.Pairs / Math.Max(1, Math.Max(Objects, next.Subjects))), Subjects, next.Objects);
    }
}
