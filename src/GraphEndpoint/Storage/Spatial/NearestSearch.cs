using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>A best-first search: it opens a node only when nothing that is waiting can be nearer.</summary>
internal sealed class NearestSearch(PackedTree[] trees, HashSet<TermId>? hidden)
{
    private const int EntryLevel = -1;

    private readonly PriorityQueue<(int Tree, int Level, int Index), double> queue = new();
    private Func<Box, double> boundOf = _ => 0;

    public void Start(Func<Box, double> lowerBound)
    {
        boundOf = lowerBound;
        queue.Clear();
        for (var tree = 0; tree < trees.Length; tree++)
        {
            if (trees[tree].Count > 0)
            {
                queue.Enqueue((tree, trees[tree].Height - 1, 0), boundOf(trees[tree].Extent));
            }
        }
    }

    public bool TryRead(out SpatialEntry entry, out double bound)
    {
        while (queue.TryDequeue(out var item, out bound))
        {
            if (item.Level != EntryLevel)
            {
                Expand(item.Tree, item.Level, item.Index, bound);
                continue;
            }

            entry = trees[item.Tree].Entries[item.Index];
            if (item.Tree > 0 || hidden is null || !hidden.Contains(entry.Id))
            {
                return true;
            }
        }

        entry = default;
        return false;
    }

    /// <summary>A node's bound holds for its children too, which keeps the bounds ascending whatever the function is.</summary>
    private void Expand(int tree, int level, int node, double bound)
    {
        var index = node * PackedTree.Fanout;
        if (level > 0)
        {
            foreach (ref readonly var child in trees[tree].ChildrenOf(level, node))
            {
                queue.Enqueue((tree, level - 1, index++), Math.Max(bound, boundOf(child)));
            }

            return;
        }

        foreach (ref readonly var entry in trees[tree].Entries.Slice(index, trees[tree].RanksBelow(level, node).End - index))
        {
            queue.Enqueue((tree, EntryLevel, index++), Math.Max(bound, boundOf(entry.Box)));
        }
    }
}
