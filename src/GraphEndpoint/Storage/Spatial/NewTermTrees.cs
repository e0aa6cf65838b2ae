using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Dictionary;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>In-memory R-trees of the geometry literals that no segment has yet. For one thread at a time.</summary>
/// <remarks>
/// Each tree is more than twice as large as the next. So there are few, each literal is parsed once, and its entry is packed
/// again only a logarithmic number of times.
/// </remarks>
/// <param name="terms">The keys.</param>
/// <param name="firstOrdinal">That of the first key.</param>
internal sealed class NewTermTrees(NewTerms terms, long firstOrdinal)
{
    private readonly List<GeometryTree> trees = [];
    private int termsSeen;

    /// <summary>Trees of exactly the terms below an ordinal.</summary>
    public List<GeometryTree> Below(long endOrdinal)
    {
        Extend((int)(endOrdinal - firstOrdinal));
        var visible = trees.FindAll(tree => tree.FirstOrdinal < endOrdinal);
        if (visible is [.., var last] && last.EndOrdinal > endOrdinal)
        {
            // A later snapshot has been here first.
            visible[^1] = Join([last], endOrdinal);
        }

        return visible;
    }

    private static int SizeOf(GeometryTree tree) => tree.Tree.Count + tree.UnplacedIds.Length;

    private static GeometryTree Join(List<GeometryTree> parts, long endOrdinal)
    {
        var first = parts[0].FirstOrdinal;
        var ranks = new int[endOrdinal - first];
        Array.Fill(ranks, GeometryTree.NoGeometry);
        List<SpatialEntry> entries = [];
        foreach (var part in parts)
        {
            var count = (int)(Math.Min(part.EndOrdinal, endOrdinal) - part.FirstOrdinal);
            part.Ranks.Slice(0, count).CopyTo(ranks.AsSpan((int)(part.FirstOrdinal - first)));
            foreach (ref readonly var entry in part.Tree.Entries.All)
            {
                if ((long)entry.Id.Payload < endOrdinal)
                {
                    entries.Add(entry);
                }
            }
        }

        return GeometryTree.Build(first, ranks, CollectionsMarshal.AsSpan(entries));
    }

    private void Extend(int termCount)
    {
        while (termsSeen < termCount && !Shape.IsGeometry(new TermKey(terms[termsSeen])))
        {
            termsSeen++;
        }

        if (termsSeen >= termCount)
        {
            return;
        }

        trees.Add(Parse(termsSeen, termCount));
        termsSeen = termCount;
        var (start, size) = (trees.Count - 1, SizeOf(trees[^1]));
        while (start > 0 && SizeOf(trees[start - 1]) <= 2 * size)
        {
            size += SizeOf(trees[--start]);
        }

        if (start < trees.Count - 1)
        {
            trees[start] = Join(trees[start..], trees[^1].EndOrdinal);
            trees.RemoveRange(start + 1, trees.Count - start - 1);
        }
    }

    private GeometryTree Parse(int start, int end)
    {
        var ranks = new int[end - start];
        List<SpatialEntry> entries = [];
        for (var index = start; index < end; index++)
        {
            var key = new TermKey(terms[index]);
            var isGeometry = Shape.IsGeometry(key);
            ranks[index - start] = isGeometry ? GeometryTree.Unplaced : GeometryTree.NoGeometry;
            if (isGeometry && GeometryTree.EntryOf(key, firstOrdinal + index) is { Id.IsBound: true } entry)
            {
                entries.Add(entry);
            }
        }

        return GeometryTree.Build(firstOrdinal + start, ranks, CollectionsMarshal.AsSpan(entries));
    }
}
