using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>The statements of a relation as edges: from subject to object, or backward.</summary>
internal readonly record struct EdgeSource(Relation Relation, Direction Direction);

/// <summary>The edges that a closure follows, as they are in one snapshot.</summary>
internal sealed class EdgeSet(EdgeSource[] sources, GraphScope scope)
{
    private const int ChunkRows = 1024;

    public delegate void ChunkReader(ReadOnlySpan<TermId> from, ReadOnlySpan<TermId> to);

    /// <summary>Tells sets apart by their predicates, directions and scope, whatever the snapshot.</summary>
    public static IEqualityComparer<EdgeSet> ByDefinition { get; } = EqualityComparer<EdgeSet>.Create(
        (left, right) => left!.Scope.IsSameAs(right!.Scope) && left.Definition.SequenceEqual(right.Definition),
        edges => edges.Definition.Aggregate(edges.Scope.SoleGraph.GetHashCode(), HashCode.Combine));

    public GraphScope Scope { get; } = scope;

    /// <summary>No fewer than the edges.</summary>
    public long MostEdges => Sources.Sum(source => Scope.SoleGraph is { IsBound: true } graph
        ? source.Relation.ByGraph.Count(RowPrefix.Of(graph.Bits))
        : source.Relation.Count);

    private EdgeSource[] Sources { get; } = sources;

    private IEnumerable<(TermId, Direction)> Definition => Sources.Select(source => (source.Relation.Predicate, source.Direction));

    /// <summary>A commit leaves the objects of the relations that it does not change as they are.</summary>
    public bool HasSameRelationsAs(EdgeSet other) => Sources.AsSpan().SequenceEqual(other.Sources);

    /// <summary>Gives every edge, once for each relation that has it.</summary>
    public void Read(ChunkReader reader, CancellationToken cancellation)
    {
        var (subjects, objects) = (new TermId[ChunkRows], new TermId[ChunkRows]);
        foreach (var (relation, direction) in Sources)
        {
            var (from, to) = direction == Direction.Forward ? (subjects, objects) : (objects, subjects);
            var cursor = relation.Open(Direction.Forward, Scope);
            cursor.Scan();
            while (cursor.Read(subjects, objects, []) is > 0 and var count)
            {
                cancellation.ThrowIfCancellationRequested();
                reader(from.AsSpan(0, count), to.AsSpan(0, count));
            }
        }
    }

    /// <summary>The pairs that unmerged changes touch, in any graph. All others are as in the stored tables.</summary>
    public IEnumerable<(TermId From, TermId To)> ChangedPairs() =>
        from source in Sources
        from change in source.Relation.Forward.Changes?.All() ?? []
        let subject = new TermId(change.Row.First)
        let @object = new TermId(change.Row.Second)
        select source.Direction == Direction.Forward ? (subject, @object) : (@object, subject);

    /// <summary>A test for whether there is an edge from one node to another, for one thread.</summary>
    public Func<TermId, TermId, bool> OpenContains()
    {
        var cursors = Array.ConvertAll(Sources, source => source.Relation.Open(source.Direction, Scope));
        return (from, to) => Array.Exists(cursors, cursor => cursor.Contains(from, to));
    }
}
