using System.Runtime.InteropServices;

namespace GraphEndpoint.Storage.Paths;

/// <summary>An order of components in which each reaches one interval, or one that wraps around, and their lists in it.</summary>
internal sealed record ConsecutiveOrder(ClosureEncoding Encoding, int[] Components, IntervalLists Lists)
{
    /// <summary>The PC-tree looks at each pair of the closure.</summary>
    private const long MostPairs = 1 << 21;

    /// <summary>Falls back on the order that the lists are in.</summary>
    public static ConsecutiveOrder Find(IntervalLists lists, CancellationToken cancellation)
    {
        int[] present = [.. Enumerable.Range(0, lists.Count)];
        if (present.All(component => lists[component].Length <= 1))
        {
            return new(ClosureEncoding.Intervals, present, lists);
        }

        if (CountPairs(lists) > MostPairs || FindCycle(lists, lists.Count, cancellation) is not { } cycle)
        {
            return new(ClosureEncoding.IntervalLists, present, lists);
        }

        // A column that no row has is a place where the cycle can be cut.
        if (FindCycle(lists, lists.Count + 1, cancellation) is not { } cuttable)
        {
            return new(ClosureEncoding.CircularIntervals, cycle, Reorder(lists, cycle));
        }

        var cut = Array.IndexOf(cuttable, lists.Count);
        int[] line = [.. cuttable[(cut + 1)..], .. cuttable[..cut]];
        return new(ClosureEncoding.Intervals, line, Reorder(lists, line));
    }

    private static long CountPairs(IntervalLists lists)
    {
        var pairs = 0L;
        for (var component = 0; component < lists.Count; component++)
        {
            foreach (var interval in lists[component])
            {
                pairs += interval.Length;
            }
        }

        return pairs;
    }

    private static int[]? FindCycle(IntervalLists lists, int columns, CancellationToken cancellation)
    {
        var (tree, row) = (new PcTree(columns), new List<int>());
        for (var component = 0; component < lists.Count; component++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!tree.TryAdd(Spell(lists[component], row)))
            {
                return null;
            }
        }

        return tree.Order();
    }

    private static IntervalLists Reorder(IntervalLists lists, int[] order)
    {
        var places = new int[order.Length];
        for (var place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }

        var (reordered, row, parts) = (new IntervalLists(), new List<int>(), new List<Interval>());
        foreach (var component in order)
        {
            parts.Clear();
            foreach (var reached in Spell(lists[component], row))
            {
                parts.Add(new(places[reached], places[reached] + 1));
            }

            reordered.Add(parts);
        }

        return reordered;
    }

    private static ReadOnlySpan<int> Spell(ReadOnlySpan<Interval> intervals, List<int> row)
    {
        row.Clear();
        foreach (var interval in intervals)
        {
            row.AddRange(Enumerable.Range(interval.Start, interval.Length));
        }

        return CollectionsMarshal.AsSpan(row);
    }
}
