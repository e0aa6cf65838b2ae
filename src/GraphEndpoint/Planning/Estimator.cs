using System.Runtime.CompilerServices;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning;

/// <summary>Estimates operators on their own, from the stores' counts and statistics (docs/statistics.md). For one thread.</summary>
internal sealed class Estimator
{
    /// <summary>How many steps a closure is assumed to take.</summary>
    private const double ClosureDepth = 5;

    private readonly Dictionary<Operator, Cardinality> known = new(ReferenceEqualityComparer.Instance);
    private readonly DatasetView data;
    private readonly CancellationToken cancellation;
    private readonly TripleEstimator triples;
    private readonly ConditionEstimator conditions;

    /// <summary>The estimators for other graphs, which all that stem from one another share.</summary>
    private Dictionary<object, Estimator>? family;

    /// <summary>Without a scope, it counts over all graphs.</summary>
    public Estimator(DatasetView data, CancellationToken cancellation, GraphScope? scope = null)
    {
        this.data = data;
        this.cancellation = cancellation;
        triples = new(data, scope);
        conditions = new(data, triples);
    }

    /// <inheritdoc cref="ConditionEstimator.Guess"/>
    public static double Selectivity(Expression condition) => ConditionEstimator.Guess(condition);

    public static double Selectivity(Seq<Expression> conditions) => conditions.Aggregate(1.0, (share, each) => share * Selectivity(each));

    /// <summary>The estimator for patterns that are matched in a graph.</summary>
    public Estimator In(ActiveGraph graph)
    {
        if (data.Snapshot.DefaultGraphCount == data.Snapshot.Count)
        {
            return this;
        }

        family ??= [];
        var key = graph.Name ?? (object)(graph.Column is null);
        return family.TryGetValue(key, out var other)
            ? other
            : family[key] = new(data, cancellation, data.ScopeOf(graph)) { family = family };
    }

    /// <summary>The share of rows that a condition keeps, given the patterns that bind its variables.</summary>
    public double ShareOf(Expression condition, Seq<TriplePattern> context) => conditions.ShareOf(condition, context);

    /// <summary>The share that all of them keep. A low and a high bound on one variable count as one range.</summary>
    public double ShareOf(Seq<Expression> all, Seq<TriplePattern> context) => conditions.ShareOf(all, context);

    /// <summary>For at most <see cref="PatternEstimates.MostTriples"/> patterns.</summary>
    public PatternEstimates OfPatterns(Seq<TriplePattern> patterns) => new(patterns.Map(triples.Of), data.Snapshot.Statistics);

    public Cardinality Of(Operator node) => known.TryGetValue(node, out var estimate) ? estimate : known[node] = Estimate(node);

    public Cardinality Of(TriplePattern triple) => triples.Of(triple).Cardinality;

    /// <summary>The nearby triple patterns that each solution of an operator matches, and that have one of some variables.</summary>
    private static Seq<TriplePattern> ContextOf(Operator node, VariableSet variables, int depth = 8) => node switch
    {
        GraphPattern pattern => pattern.Triples.Keep(triple => triple.Variables.Overlaps(variables)),
        Filter or Extend or BinaryOperator when depth > 0 => ContextOf(node.GetInputs()[0], variables, depth - 1),
        Join join when depth > 0 => [.. join.Inputs.SelectMany(input => ContextOf(input, variables, depth - 1))],
        _ => [],
    };

    private Cardinality Estimate(Operator node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return node switch
        {
            GraphPattern pattern => Estimate(pattern.Triples).Times(ShareOf(pattern.Constraints, pattern.Triples)),
            PathPattern path => Estimate(path),
            Values values => new(values.Rows.Count, values.Variables.ToDictionary(each => each, _ => Math.Max(values.Rows.Count, 1.0))),
            NoRows => Cardinality.One.Times(0),
            Join join => JoinAll(join.Inputs.Map(Of)),
            Union union => Cardinality.Union(union.Inputs.Map(Of)),
            LeftJoin join => Estimate(join).AtLeast(Of(join.Left).Rows),
            BinaryOperator test => Of(test.Left).Times(0.5),
            Filter filter => Of(filter.Input).Times(
                ShareOf(filter.Conditions, ContextOf(filter.Input, VariableSet.UnionOf(filter.Conditions, each => each.Variables)))),
            Extend extend => Of(extend.Input).With(extend.Variable, Of(extend.Input).Rows),
            GraphSelection { Name: Variable name } graph => In(new(Column: name)).Of(graph.Input).With(name, data.NamedGraphs.Count),
            GraphSelection { Name: Constant { Term: Iri name } } graph => In(new(name)).Of(graph.Input),
            Group group => Of(group.Input).DistinctOn(VariableSet.Of(group.Keys)).AtLeast(1),
            Project project => Of(project.Input).Keep(project.Variables),
            Distinct distinct => Of(distinct.Input).DistinctOn(distinct.Possible),
            Slice slice => Of(slice.Input).AtMost(slice.Limit ?? Cardinality.MostRows),
            OrderBy { Limit: { } limit } order => Of(order.Input).AtMost(limit),
            UnaryOperator unary => Of(unary.Input),
            _ => Cardinality.One,
        };
    }

    private Cardinality Estimate(Seq<TriplePattern> patterns)
    {
        if (patterns.Count is 1 or > PatternEstimates.MostTriples)
        {
            return patterns.Count == 1 ? Of(patterns[0]) : JoinAll(patterns.Map(Of));
        }

        cancellation.ThrowIfCancellationRequested();
        var estimates = OfPatterns(patterns);
        return estimates.Of(estimates.All);
    }

    /// <summary>The inner join. If both sides are patterns where they meet, their statistics tell its fan-out.</summary>
    private Cardinality Estimate(LeftJoin join)
    {
        var joined = Of(join.Left).Join(Of(join.Right));
        var shared = join.Left.Possible & join.Right.Possible;
        var left = ContextOf(join.Left, shared);
        if (join.Right is not GraphPattern right || left.Count + right.Triples.Count > PatternEstimates.MostTriples
            || left.IsEmpty || !shared.IsSubsetOf(VariableSet.UnionOf(left, triple => triple.Variables)))
        {
            return joined;
        }

        var estimates = OfPatterns([.. left, .. right.Triples]);
        var fanOut = estimates.RowsOf(estimates.All) / Math.Max(estimates.RowsOf(estimates.All >> right.Triples.Count), double.Epsilon);
        return (joined with { Rows = Of(join.Left).Rows }).Times(fanOut * ShareOf(right.Constraints, right.Triples));
    }

    private Cardinality JoinAll(Seq<Cardinality> parts) => parts.Aggregate(Cardinality.One, (joined, part) =>
    {
        cancellation.ThrowIfCancellationRequested();
        return joined.Join(part);
    });

    private Cardinality Estimate(PathPattern path)
    {
        var size = SizeOf(path.Path);
        var rows = size.Pairs;
        rows /= path.Subject is Constant ? Math.Max(1, size.Subjects) : 1;
        rows /= path.Object is Constant ? Math.Max(1, size.Objects) : 1;
        var domains = new Dictionary<Variable, double>();
        var isRestricted = path.Subject is Constant || path.Object is Constant;
        foreach (var (end, distinct) in (ReadOnlySpan<(Atom, double)>)[(path.Subject, size.Subjects), (path.Object, size.Objects)])
        {
            if (end is Variable variable)
            {
                // A constant at the other end may pick values at random or a class of their own; this lies between the two.
                domains[variable] = Math.Max(1, isRestricted ? Math.Sqrt(rows * distinct) : distinct);
            }
        }

        return new(path.Subject is Variable && path.Subject == path.Object ? rows / Math.Max(1, size.Objects) : rows, domains);
    }

    private Relation? RelationOf(Term predicate) => data.Snapshot.FindRelation(data.Terms.IdOf(predicate));

    private Size AllRelations() => new(data.Snapshot.Count, data.Snapshot.DistinctSubjects, data.Snapshot.DistinctObjects);

    private Size SizeOf(Relation? relation) =>
        relation is null ? default : new(triples.CountOf(relation), relation.DistinctSubjects, relation.DistinctObjects);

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
