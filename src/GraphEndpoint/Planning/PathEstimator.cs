using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning;

/// <summary>Estimates property paths from the sizes of their relations, and from the exact first step away from a constant.</summary>
internal sealed class PathEstimator(DatasetView data, TripleEstimator triples)
{
    /// <summary>How many steps a closure is assumed to take.</summary>
    private const double ClosureDepth = 5;

    public Cardinality Of(PathPattern path)
    {
        var size = SizeOf(path.Path);
        var rows = size.Pairs;
        rows *= path.Subject is Constant start ? SkewAt(start.Term, path.Path, Direction.Forward) / Math.Max(1, size.Subjects) : 1;
        rows *= path.Object is Constant goal ? SkewAt(goal.Term, path.Path, Direction.Backward) / Math.Max(1, size.Objects) : 1;
        var findsItself = (path.Subject is Constant) != (path.Object is Constant) && path.Path.CanBeEmpty();
        rows = Math.Clamp(rows, findsItself ? 1 : 0, Cardinality.MostRows);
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

    /// <summary>How many times as many first steps lead from a node as from an average one that has any.</summary>
    private double SkewAt(Term node, PropertyPath path, Direction direction)
    {
        var isForward = direction == Direction.Forward;
        return path switch
        {
            LinkPath link when RelationOf(link.Predicate) is { } relation =>
                (double)relation.CountOf(direction, data.Terms.IdOf(node))
                    * (isForward ? relation.DistinctSubjects : relation.DistinctObjects) / relation.Count,
            InversePath inverse => SkewAt(node, inverse.Path, isForward ? Direction.Backward : Direction.Forward),
            SequencePath sequence when sequence.Steps[isForward ? 0 : sequence.Steps.Count - 1] is var first && !first.CanBeEmpty() =>
                SkewAt(node, first, direction),
            AlternativePath alternative => alternative.Choices.Max(choice => SkewAt(node, choice, direction)),
            RepeatedPath repeated => SkewAt(node, repeated.Path, direction),
            _ => 1,
        };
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
