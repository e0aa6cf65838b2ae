using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Storage.Statistics;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Bundles;

/// <summary>Counts the entries in a window without reading them. The tiles are the R-tree's nodes, whose counts are implicit.</summary>
internal sealed class TileHistogram(SpatialIndex index)
{
    /// <summary>On each level. This bounds the work for a long, thin window.</summary>
    private const int MostOpened = 32;

    public long Count => index.Count;

    /// <summary>The entries whose boxes meet a window, without those that are seen to be larger than some degrees.</summary>
    public double CountIn(in Box window, double largestSide = double.PositiveInfinity)
    {
        var count = 0.0;
        foreach (var tree in index.Trees)
        {
            if (tree.Count > 0 && window.Intersects(tree.Extent))
            {
                count += CountIn(tree, window, largestSide);
            }
        }

        return count;
    }

    /// <inheritdoc cref="Spread.Representatives"/>
    public List<(Box Box, double Share)> Representatives(int most)
    {
        var size = (int)Math.Min(most, Count);
        return [.. Enumerable.Range(0, size).Select(stretch => (index.EntryAt(SampleMath.RowIn(stretch, size, Count)).Box, 1.0 / size))];
    }

    private static double CountIn(PackedTree tree, in Box window, double largestSide)
    {
        Span<int> border = stackalloc int[MostOpened];
        Span<int> below = stackalloc int[MostOpened];
        var (count, borderCount) = (0.0, 1);
        border[0] = 0;
        for (var level = tree.Height - 1; level > 0; level--)
        {
            var belowCount = 0;
            foreach (var node in border[..borderCount])
            {
                var children = tree.ChildrenOf(level, node);
                for (var index = 0; index < children.Length; index++)
                {
                    ref readonly var tile = ref children[index];
                    if (!window.Intersects(tile))
                    {
                        continue;
                    }

                    var child = (node * PackedTree.Fanout) + index;
                    var (start, end) = tree.RanksBelow(level - 1, child);
                    if (window.Contains(tile) && Math.Max(tile.Width, tile.Height) <= largestSide)
                    {
                        count += end - start;
                    }
                    else if (window.Contains(tile) || belowCount == MostOpened || (end - start) * MostOpened <= count)
                    {
                        count += (end - start) * CoveredShare(tile, tree.Entries[start + ((end - start) / 2)].Box, window, largestSide);
                    }
                    else
                    {
                        below[belowCount++] = child;
                    }
                }
            }

            below[..belowCount].CopyTo(border);
            borderCount = belowCount;
        }

        foreach (var leaf in border[..borderCount])
        {
            var (start, end) = tree.RanksBelow(0, leaf);
            foreach (ref readonly var entry in tree.Entries.Slice(start, end - start))
            {
                count += window.Intersects(entry.Box) && Math.Max(entry.Box.Width, entry.Box.Height) <= largestSide ? 1 : 0;
            }
        }

        return count;
    }

    /// <summary>The chance that a box of a typical size, placed anywhere in a tile, meets a window.</summary>
    private static double CoveredShare(in Box tile, in Box typical, in Box window, double largestSide) =>
        Math.Max(typical.Width, typical.Height) > largestSide
            ? 0
            : CoveredShare(tile.MinX, tile.MaxX - typical.Width, window.MinX - typical.Width, window.MaxX)
                * CoveredShare(tile.MinY, tile.MaxY - typical.Height, window.MinY - typical.Height, window.MaxY);

    private static double CoveredShare(double least, double greatest, double from, double to) =>
        greatest > least ? Math.Max(0, Math.Min(greatest, to) - Math.Max(least, from)) / (greatest - least) : 1;
}
