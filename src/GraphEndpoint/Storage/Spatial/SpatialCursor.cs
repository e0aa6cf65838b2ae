using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Searches a <see cref="BoxIndex"/>, for one thread. A window search and a nearest search do not disturb each other.</summary>
internal sealed class SpatialCursor(PackedTree[] trees, HashSet<TermId>? hidden)
{
    /// <summary>A tree has at most eight levels, each of which leaves fewer than a node's children waiting.</summary>
    private readonly Visit[] waiting = new Visit[8 * PackedTree.Fanout];
    private int waitingCount;
    private int treeIndex = trees.Length;
    private Box window;
    private NearestSearch? nearest;

    // The entries that are being read, and whether they are known to meet the window.
    private int next;
    private int end;
    private bool isInside;

    /// <summary>Starts on the entries whose boxes meet a window, in tree order.</summary>
    public void Search(Box window) => (this.window, treeIndex, waitingCount, next, end) = (window, -1, 0, 0, 0);

    /// <summary>Returns the next entries of the search: as many as fit, and fewer only at the end.</summary>
    public int Read(Span<SpatialEntry> entries)
    {
        var count = 0;
        while (count < entries.Length && (next < end || MoveToNextRun()))
        {
            var run = trees[treeIndex].Entries.Slice(next, Math.Min(end - next, entries.Length - count));
            next += run.Length;
            var skipped = treeIndex == 0 ? hidden : null;
            if (isInside && skipped is null)
            {
                run.CopyTo(entries[count..]);
                count += run.Length;
                continue;
            }

            foreach (ref readonly var entry in run)
            {
                if (window.Intersects(entry.Box) && (skipped is null || !skipped.Contains(entry.Id)))
                {
                    entries[count++] = entry;
                }
            }
        }

        return count;
    }

    /// <summary>Starts on all entries, nearest first.</summary>
    /// <param name="lowerBound">No more than the distance of anything within a box.</param>
    public void Nearest(Func<Box, double> lowerBound) => (nearest ??= new(trees, hidden)).Start(lowerBound);

    /// <summary>The bounds ascend, and neither this entry nor any later one is nearer than the bound.</summary>
    public bool TryReadNearest(out SpatialEntry entry, out double bound) =>
        (nearest ?? throw new InvalidOperationException("No nearest search has been started.")).TryRead(out entry, out bound);

    /// <summary>Finds the next leaf that meets the window, or the next subtree that lies inside it.</summary>
    private bool MoveToNextRun()
    {
        while (waitingCount > 0 || MoveToNextTree())
        {
            var (tree, visit) = (trees[treeIndex], waiting[--waitingCount]);
            if (visit.IsInside || visit.Level == 0)
            {
                (next, end) = tree.RanksBelow(visit.Level, visit.Node);
                isInside = visit.IsInside;
                return true;
            }

            var children = tree.ChildrenOf(visit.Level, visit.Node);
            for (var child = children.Length - 1; child >= 0; child--)
            {
                if (window.Intersects(children[child]))
                {
                    waiting[waitingCount++] =
                        new(visit.Level - 1, (visit.Node * PackedTree.Fanout) + child, window.Contains(children[child]));
                }
            }
        }

        return false;
    }

    private bool MoveToNextTree()
    {
        while (treeIndex + 1 < trees.Length)
        {
            var tree = trees[++treeIndex];
            if (tree.Count > 0 && window.Intersects(tree.Extent))
            {
                waiting[waitingCount++] = new(tree.Height - 1, 0, window.Contains(tree.Extent));
                return true;
            }
        }

        return false;
    }

    private readonly record struct Visit(int Level, int Node, bool IsInside);
}
