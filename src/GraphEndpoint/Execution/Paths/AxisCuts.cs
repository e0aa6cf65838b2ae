using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Paths;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Paths;

/// <summary>The cuts of a forest's axis at all the nodes of one batch.</summary>
internal sealed class AxisCuts
{
    private ForestAxis? axis;

    /// <summary>For each row, what is to be given next.</summary>
    private Interval[]? pending;
    private int rowCount;
    private bool skipsRepeats;

    /// <summary>The nearest ancestor of the last row whose ancestors were given.</summary>
    private int lastNearest;
    private int nearest;

    public bool IsOpen => axis is not null;

    /// <param name="relation">Null if there is none.</param>
    /// <param name="starts">A node for each row.</param>
    /// <param name="maySkipRepeats">Whether a row may leave out what an earlier one has given.</param>
    public void Open(ForestAxis? relation, ReadOnlySpan<TermId> starts, bool maySkipRepeats)
    {
        (axis, rowCount, skipsRepeats) = (relation, starts.Length, maySkipRepeats);
        lastNearest = nearest = -1;
        axis?.CutFirst(starts, Batch.Reserve(ref pending, rowCount));
        if (maySkipRepeats && axis is { Links: null })
        {
            SkipInnerSubtrees(pending.AsSpan(0, rowCount));
        }
    }

    /// <summary>Gives ends and the rows that they are for, from a row on, and returns their number.</summary>
    public int Read(ref int row, Span<int> sources, Span<TermId> ends) =>
        axis!.Links is { } links ? ReadChains(links, ref row, sources, ends) : ReadIntervals(ref row, sources, ends);

    /// <summary>Gives the rows that have any ends, each with the number of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Count(ref int row, Span<int> sources, Span<TermId> counts)
    {
        var given = 0;
        for (; row < rowCount && given < sources.Length; row++)
        {
            var count = 0;
            for (var interval = pending![row]; interval.Length > 0; interval = axis!.After(interval))
            {
                count += interval.Length;
            }

            (sources[given], counts[given]) = (row, InlineValues.OfInteger(count));
            given += count > 0 ? 1 : 0;
        }

        return given;
    }

    private static void SkipInnerSubtrees(Span<Interval> intervals)
    {
        var outer = default(Interval);
        foreach (ref var interval in intervals)
        {
            (interval, outer) = outer.Contains(interval) ? (default, outer) : (interval, interval);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadIntervals(ref int nextRow, Span<int> sources, Span<TermId> ends)
    {
        var (nodes, intervals, given, row) = (axis!.Nodes, pending!, 0, nextRow);
        for (; row < rowCount; row++)
        {
            var (next, end) = intervals[row];
            for (; next < end && given < sources.Length; next++, given++)
            {
                (sources[given], ends[given]) = (row, nodes[next]);
            }

            if (next < end)
            {
                intervals[row] = new(next, end);
                break;
            }
        }

        nextRow = row;
        return given;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadChains(int[] links, ref int row, Span<int> sources, Span<TermId> ends)
    {
        var (nodes, given) = (axis!.Nodes, 0);
        for (; row < rowCount; row++)
        {
            if (pending![row].Length == 0)
            {
                continue;
            }

            var next = pending[row].Start;
            nearest = nearest < 0 ? next : nearest;

            // While the rows ascend in preorder, an ancestor that starts no later than the last row's nearest is that row's too.
            var stop = skipsRepeats && lastNearest <= nearest ? lastNearest : -1;
            for (; next > stop && given < sources.Length; next = links[next], given++)
            {
                (sources[given], ends[given]) = (row, nodes[next]);
            }

            if (next > stop)
            {
                pending[row] = new(next, next + 1);
                break;
            }

            (lastNearest, nearest) = (nearest, -1);
        }

        return given;
    }
}
