using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.Statistics;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning;

/// <summary>Counts the matches of single triple patterns, in some graphs or (without a scope) in all.</summary>
internal sealed class TripleEstimator(DatasetView data, GraphScope? scope)
{
    /// <summary>For a node with more predicates than this, evenly spaced ones stand for the others.</summary>
    private const int MostPredicatesCounted = 64;

    private const int MostRowsRead = 128;

    /// <summary>Stored values stand for the present ones until their number has changed by this factor.</summary>
    private const double MostDrift = 3;

    private readonly Dictionary<TriplePattern, TripleEstimate> known = new(ReferenceEqualityComparer.Instance);

    private Snapshot Snapshot => data.Snapshot;

    public TripleEstimate Of(TriplePattern triple) =>
        known.TryGetValue(triple, out var estimate) ? estimate : known[triple] = Estimate(triple);

    /// <summary>The statements of a relation that are in the scope.</summary>
    public double CountOf(Relation relation) => scope switch
    {
        { SoleGraph: { IsBound: true } graph } => relation.ByGraph.Count(RowPrefix.Of(graph.Bits)),
        { SoleGraph: not null } => relation.Count - relation.ByGraph.RowCount,
        _ => scope?.Includes(TermId.DefaultGraph) == false ? relation.ByGraph.RowCount : relation.Count,
    };

    private TripleEstimate Estimate(TriplePattern triple)
    {
        var (subject, @object) = (IdOf(triple.Subject), IdOf(triple.Object));
        var estimate = triple.Predicate is Variable predicate
            ? OfAnyPredicate(triple, subject, predicate, @object)
            : OfRelation(triple, subject, Snapshot.FindRelation(IdOf(triple.Predicate)), @object);
        return estimate.Ends.Length > triple.Variables.Count ? WithoutRepeats(estimate) : estimate;
    }

    private TripleEstimate OfRelation(TriplePattern triple, TermId subject, Relation? relation, TermId @object)
    {
        if (relation is null)
        {
            return new(0, [.. triple.Variables.Select(variable => new PatternEnd(variable, 0, 1, 1))]);
        }

        var rows = CountOf(relation, subject, @object);
        return new(rows, (triple.Subject, triple.Object) switch
        {
            (Variable first, Variable second) =>
                [WholeEnd(first, rows, relation, Direction.Forward), WholeEnd(second, rows, relation, Direction.Backward)],
            (Variable only, _) => [EndOpposite(@object, only, rows, relation, Direction.Backward)],
            (_, Variable only) => [EndOpposite(subject, only, rows, relation, Direction.Forward)],
            _ => [],
        });
    }

    private TripleEstimate OfAnyPredicate(TriplePattern triple, TermId subject, Variable predicate, TermId @object)
    {
        var (rows, predicates) = subject.IsBound || @object.IsBound
            ? CountAround(subject, @object)
            : (CountInScope(), Snapshot.Relations.Count);
        List<PatternEnd> ends = [new(predicate, rows, Math.Max(1, predicates), Math.Max(1, Snapshot.Relations.Count))];
        var generation = Snapshot.State.Generation;
        if (triple.Subject is Variable first)
        {
            var column = @object.IsBound ? null : KeyColumn.Leading(generation.SubjectPredicates, generation.Footer.DistinctSubjects);
            ends.Add(column is null
                ? Restricted(first, rows, Snapshot.DistinctSubjects)
                : Whole(first, rows, Snapshot.DistinctSubjects, column));
        }

        if (triple.Object is Variable second)
        {
            var column = subject.IsBound ? null : KeyColumn.Leading(generation.ObjectPredicates, generation.Footer.DistinctObjects);
            ends.Add(column is null
                ? Restricted(second, rows, Snapshot.DistinctObjects)
                : Whole(second, rows, Snapshot.DistinctObjects, column) with { Direction = Direction.Backward });
        }

        return new(rows, [.. ends]);
    }

    /// <summary>A variable that occurs twice joins the pattern with itself.</summary>
    private static TripleEstimate WithoutRepeats(TripleEstimate estimate)
    {
        var repeated = estimate.Ends.GroupBy(end => end.Variable).First(ends => ends.Count() > 1);
        var rows = estimate.Rows / repeated.Max(end => end.Domain);
        return new(rows, [.. estimate.Ends.OrderBy(end => end.Domain).DistinctBy(end => end.Variable)
            .Select(end => new PatternEnd(end.Variable, rows, Math.Clamp(rows, 1, end.Distinct), end.Domain))]);
    }

    private PatternEnd WholeEnd(Variable variable, double rows, Relation relation, Direction direction)
    {
        var record = relation.Stored.Record;
        var (distinct, stored) = direction == Direction.Forward
            ? (relation.DistinctSubjects, record.DistinctSubjects)
            : (relation.DistinctObjects, record.DistinctObjects);
        return Whole(variable, rows, distinct, KeyColumn.Leading(relation.Stored.TableOf(direction), stored)) with
        {
            Relation = relation,
            Direction = direction,
            Rank = (relation.Predicate.Bits, 0),
        };
    }

    private PatternEnd Whole(Variable variable, double rows, double distinct, KeyColumn column)
    {
        distinct = Math.Max(1, distinct);
        var isCurrent = IsCurrent(column, distinct);
        return new(variable, rows, Math.Clamp(rows, 1, distinct), distinct)
        {
            Column = isCurrent ? column : null,
            Statistics = Snapshot.Statistics,
            DegreeScale = isCurrent ? rows / distinct / ((double)column.Count / column.Distinct) : 1,
        };
    }

    private PatternEnd EndOpposite(TermId key, Variable variable, double rows, Relation relation, Direction direction)
    {
        var column = KeyColumn.Under(relation.Stored.TableOf(direction), key.Bits);
        return Restricted(variable, rows, direction == Direction.Forward ? relation.DistinctObjects : relation.DistinctSubjects) with
        {
            Column = IsCurrent(column, rows) ? column : null,
            Statistics = Snapshot.Statistics,
            Direction = direction,
            Rank = (relation.Predicate.Bits, key.Bits),
        };
    }

    /// <summary>A constant at the other end may pick values at random or a class of their own; the domain lies between the two.</summary>
    private static PatternEnd Restricted(Variable variable, double rows, double distinct) =>
        new(variable, rows, Math.Max(1, Math.Min(rows, distinct)), Math.Max(1, Math.Sqrt(rows * distinct)));

    private static bool IsCurrent(KeyColumn column, double distinct) =>
        column.Count > 0 && distinct <= column.Distinct * MostDrift && column.Distinct <= distinct * MostDrift;

    /// <summary>Exact, unless many rows must be told apart by graph and no table does: then each graph has its share.</summary>
    private double CountOf(Relation relation, TermId subject, TermId @object)
    {
        if (subject.IsBound && scope?.SoleGraph is { IsBound: true } graph)
        {
            var (first, second) = (graph.Bits, subject.Bits);
            return relation.ByGraph.Count(@object.IsBound ? RowPrefix.Of(first, second, @object.Bits) : RowPrefix.Of(first, second));
        }

        var inScope = CountOf(relation);
        var inAll = (subject.IsBound, @object.IsBound) switch
        {
            (true, true) => relation.Forward.Count(RowPrefix.Of(subject.Bits, @object.Bits)),
            (true, false) => relation.CountOf(Direction.Forward, subject),
            (false, true) => relation.CountOf(Direction.Backward, @object),
            _ => relation.Count,
        };
        if (inAll == relation.Count || inScope == relation.Count)
        {
            return Math.Min(inAll, inScope);
        }

        return inAll <= MostRowsRead ? Read(relation, subject, @object) : inAll * (inScope / relation.Count);
    }

    private int Read(Relation relation, TermId subject, TermId @object)
    {
        var cursor = relation.Open(subject.IsBound ? Direction.Forward : Direction.Backward, scope!);
        if (subject.IsBound && @object.IsBound)
        {
            cursor.Cut(subject, @object);
        }
        else
        {
            cursor.Cut(subject.IsBound ? subject : @object);
        }

        return cursor.Read([], stackalloc TermId[MostRowsRead], []);
    }

    private (double Rows, int Predicates) CountAround(TermId subject, TermId @object)
    {
        var predicates = subject.IsBound
            ? Snapshot.OpenPredicates(Direction.Forward).Find(subject)
            : Snapshot.OpenPredicates(Direction.Backward).Find(@object);
        var counted = Math.Min(predicates.Length, MostPredicatesCounted);
        var rows = 0.0;
        for (var index = 0L; index < counted; index++)
        {
            var relation = Snapshot.FindRelation(predicates[(int)(index * predicates.Length / counted)]);
            rows += relation is null ? 0 : CountOf(relation, subject, @object);
        }

        return (counted == 0 ? 0 : rows * predicates.Length / counted, predicates.Length);
    }

    private double CountInScope() => scope?.SoleGraph is { } graph
        ? Snapshot.CountInGraph(graph)
        : Snapshot.Count - (scope?.Includes(TermId.DefaultGraph) == false ? Snapshot.DefaultGraphCount : 0);

    private TermId IdOf(Atom atom) => atom is Constant constant ? data.Terms.IdOf(constant.Term) : TermId.Unbound;
}
