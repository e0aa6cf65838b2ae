using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Several R-trees that are searched as one, with each id once. Immutable and thread-safe.</summary>
internal class BoxIndex
{
    /// <param name="trees">Any of them may be empty.</param>
    /// <param name="hidden">Ids of entries of the first tree that no longer count.</param>
    public BoxIndex(PackedTree[] trees, HashSet<TermId>? hidden = null)
    {
        (Trees, Hidden) = (trees, hidden is { Count: > 0 } ? hidden : null);
        Count = -(hidden?.Count ?? 0);
        foreach (var tree in trees)
        {
            Count += tree.Count;
            Height = Math.Max(Height, tree.Height);
            Extent = tree.Count == 0 ? Extent : Extent?.Union(tree.Extent) ?? tree.Extent;
        }
    }

    public long Count { get; }

    /// <summary>Covers all entries; null only if there are none.</summary>
    public Box? Extent { get; }

    /// <summary>The levels of nodes in the highest tree.</summary>
    public int Height { get; }

    public PackedTree[] Trees { get; }

    private HashSet<TermId>? Hidden { get; }

    public SpatialCursor Open() => new(Trees, Hidden);
}
