using System.Runtime.CompilerServices;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>An immutable R-tree of boxes and ids, in memory or in a file. It knows nothing of what they stand for.</summary>
/// <remarks>
/// Every node but the last of a level is full, so the tree needs no pointers, and the entries below any node are one run.
/// Level 0 holds the boxes of the leaves.
/// </remarks>
internal sealed class PackedTree(PackedArray<SpatialEntry> entries, PackedArray<Box> nodes)
{
    public const int Fanout = 1 << FanoutBits;
    private const int FanoutBits = 4;

    private readonly int[] levelStarts = LevelStarts(entries.Length);

    /// <summary>In tree order. An entry's place is its rank.</summary>
    public PackedArray<SpatialEntry> Entries => entries;

    /// <summary>Level by level, from the leaves to the root.</summary>
    public PackedArray<Box> Nodes => nodes;

    public int Count => entries.Length;

    public int Height => levelStarts.Length - 1;

    /// <summary>Only of a tree that has entries.</summary>
    public Box Extent => nodes[nodes.Length - 1];

    public static int NodeCount(int entryCount) => LevelStarts(entryCount)[^1];

    public static PackedTree Build(ReadOnlySpan<SpatialEntry> entries)
    {
        var sorted = HilbertOrder.Sort(entries);
        return new(new(sorted), new(NodesOver(sorted)));
    }

    public static Box[] NodesOver(ReadOnlySpan<SpatialEntry> entries)
    {
        var starts = LevelStarts(entries.Length);
        var nodes = new Box[starts[^1]];
        for (var rank = 0; rank < entries.Length; rank++)
        {
            Cover(ref nodes[rank >> FanoutBits], rank, entries[rank].Box);
        }

        for (var level = 1; level < starts.Length - 1; level++)
        {
            for (var child = 0; child < starts[level] - starts[level - 1]; child++)
            {
                Cover(ref nodes[starts[level] + (child >> FanoutBits)], child, nodes[starts[level - 1] + child]);
            }
        }

        return nodes;
    }

    /// <summary>Of a node above the leaves. The first is number <c>node * Fanout</c> of the level below.</summary>
    public ReadOnlySpan<Box> ChildrenOf(int level, int node)
    {
        var first = levelStarts[level - 1] + (node << FanoutBits);
        return nodes.Slice(first, Math.Min(Fanout, levelStarts[level] - first));
    }

    public (int Start, int End) RanksBelow(int level, int node)
    {
        var shift = FanoutBits * (level + 1);
        return ((int)((long)node << shift), (int)Math.Min((node + 1L) << shift, Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Cover(ref Box parent, int child, in Box box) => parent = child % Fanout == 0 ? box : parent.Union(box);

    /// <summary>Where each level begins among the nodes, and where the last ends.</summary>
    private static int[] LevelStarts(int entryCount)
    {
        List<int> starts = [0];
        for (var count = entryCount; count > 1 || (count == 1 && starts.Count == 1);)
        {
            count = ((count - 1) >> FanoutBits) + 1;
            starts.Add(starts[^1] + count);
        }

        return [.. starts];
    }
}
