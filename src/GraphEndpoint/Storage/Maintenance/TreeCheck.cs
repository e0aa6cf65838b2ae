using GraphEndpoint.Storage.Dictionary;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Spatial;

namespace GraphEndpoint.Storage.Maintenance;

/// <summary>Checks that a segment's R-trees hold exactly its geometry literals, each with its box, under nodes that cover them.</summary>
internal static class TreeCheck
{
    public static void Check(MappedFile file, Segment segment, CancellationToken cancellation)
    {
        var trees = TreeFile.Read(file);
        var covered = Joined(trees.Select(tree => (tree.FirstOrdinal, tree.Ranks.Length)));
        Checker.Require(
            covered.SequenceEqual(Joined(SegmentGeometries.Stretches(segment, int.MaxValue))),
            "they do not cover the geometry literals of the segment");
        foreach (var tree in trees)
        {
            CheckEntries(tree, segment, cancellation);
            Checker.Require(tree.Tree.Nodes.All.SequenceEqual(PackedTree.NodesOver(tree.Tree.Entries.All)), "a node has a wrong box");
        }
    }

    private static void CheckEntries(GeometryTree tree, Segment segment, CancellationToken cancellation)
    {
        byte[] buffer = [];
        var placed = 0;
        for (var ordinal = tree.FirstOrdinal; ordinal < tree.EndOrdinal; ordinal++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (expected, rank) = (GeometryTree.EntryOf(new(segment.Decode(ordinal, ref buffer)), ordinal), tree.RankOf(ordinal));
            var isRight = expected.Id.IsBound
                ? (uint)rank < (uint)tree.Tree.Count && tree.Tree.Entries[rank] == expected
                : rank == GeometryTree.Unplaced;
            if (!isRight)
            {
                throw new InvalidDataException($"the entry of term {ordinal} differs from its geometry");
            }

            placed += expected.Id.IsBound ? 1 : 0;
        }

        Checker.Require(placed == tree.Tree.Count, "an entry belongs to no term");
    }

    private static List<(long First, long End)> Joined(IEnumerable<(long First, int Count)> stretches)
    {
        List<(long First, long End)> joined = [];
        foreach (var (first, count) in stretches)
        {
            if (joined is [.., var last] && last.End == first)
            {
                joined[^1] = (last.First, first + count);
            }
            else
            {
                joined.Add((first, first + count));
            }
        }

        return joined;
    }
}
