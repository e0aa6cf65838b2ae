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

        if (CountPairs(lists) > MostPairs)
        {
            return new(ClosureEncoding.IntervalLists, present, lists);
        }

        // Only what is reached is a column: any other would stand in the way of an interval that wraps around.
        var row = new List<int>();
        int[] columns = [.. present.SelectMany(component => Spell(lists[component], row).ToArray()).Distinct()];
        if (FindCycle(lists, columns, cancellation) is not { } cycle)
        {
            return new(ClosureEncoding.IntervalLists, present, lists);
        }

        // A column that no row has is a place where the cycle can be cut.
        var cuttable = FindCycle(lists, [.. columns, lists.Count], cancellation);
        var line = cuttable is null ? null : CutAt(cuttable, lists.Count);
        int[] order = [.. line ?? cycle, .. present.Except(columns)];
        return new(line is null ? ClosureEncoding.CircularIntervals : ClosureEncoding.Intervals, order, Reorder(lists, order));
    }

    private static int[] CutAt(int[] cycle, int column)
    {
        var cut = Array.IndexOf(cycle, column);
        return [.. cycle[(cut + 1)..], .. cycle[..cut]];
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

    private static int[]? FindCycle(IntervalLists lists, int[] columns, CancellationToken cancellation)
    {
        var (tree, row) = (new PcTree(columns.Length), new List<int>());
        var columnOf = PlacesIn(columns, lists.Count + 1);
        for (var component = 0; component < lists.Count; component++)
        {
            cancellation.ThrowIfCancellationRequested();
            var ones = Spell(lists[component], row);
            foreach (ref var one in ones)
            {
                one = columnOf[one];
            }

            if (!tree.TryAdd(ones))
            {
                return null;
            }
        }

        return Array.ConvertAll(tree.Order(), column => columns[column]);
    }

    private static int[] PlacesIn(int[] order, int components)
    {
        var places = new int[components];
        for (var place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }

        return places;
    }

    private static IntervalLists Reorder(IntervalLists lists, int[] order)
    {
        var places = PlacesIn(order, order.Length);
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

    private static Span<int> Spell(ReadOnlySpan<Interval> intervals, List<int> row)
    {
        row.Clear();
        foreach (var interval in intervals)
        {
            row.AddRange(Enumerable.Range(interval.Start, interval.Length));
        }

        return CollectionsMarshal.AsSpan(row);
    }
}
