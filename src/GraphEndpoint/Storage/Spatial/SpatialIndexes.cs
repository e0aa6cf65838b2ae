using System.Collections.Concurrent;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>The spatial indexes of a generation and the states that follow it, each made when first asked for. Thread-safe.</summary>
internal sealed class SpatialIndexes
{
    /// <summary>Readers are often a few commits behind the writer, so more than the latest index is kept.</summary>
    private const int RecentCount = 4;

    private readonly Lock building = new();
    private readonly SpatialIndex?[] recent = new SpatialIndex?[RecentCount];
    private ConcurrentDictionary<(TermId, TermId), PointIndex>? points;
    private Shared? shared;
    private int turn;

    public SpatialIndex GeometriesOf(StoreState state)
    {
        if (FindRecent(state.Dictionary) is { } known)
        {
            return known;
        }

        lock (building)
        {
            var index = FindRecent(state.Dictionary);
            if (index is null)
            {
                index = Build(state);
                turn = (turn + 1) % RecentCount;
                Volatile.Write(ref recent[turn], index);
            }

            return index;
        }
    }

    public BoxIndex PointsOf(PointSource source) =>
        LazyInitializer.EnsureInitialized(ref points).GetOrAdd(source.Predicates, _ => new()).Of(source);

    private SpatialIndex? FindRecent(TermDictionary dictionary)
    {
        foreach (var index in recent)
        {
            if (index?.Dictionary.Count == dictionary.Count)
            {
                return index;
            }
        }

        return null;
    }

    private SpatialIndex Build(StoreState state)
    {
        var segments = state.Generation.Dictionary;
        if (shared is null)
        {
            var (trees, shapes) = (StoredTrees.Open(state.Generation), new ShapeCache());
            shared = new(trees, shapes, new(trees, segments, shapes), new(state.NewTerms, segments.Count));
        }

        return state.Dictionary.Count == segments.Count
            ? shared.Stored
            : new([.. shared.Trees, .. shared.NewTrees.Below(state.Dictionary.Count)], state.Dictionary, shared.Shapes, shared.Stored);
    }

    private sealed record Shared(GeometryTree[] Trees, ShapeCache Shapes, SpatialIndex Stored, NewTermTrees NewTrees);
}
