using System.Collections.Immutable;
using System.Numerics;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>A persistent RI-tree: an edit takes logarithmic time, and leaves the old tree as it was.</summary>
/// <remarks>
/// The ticks are the nodes of a complete binary tree, which is never stored. A period belongs to the highest node inside it, and
/// two sorted sets hold the periods by node and start, and by node and end.
/// </remarks>
internal sealed class RelationalIntervalTree
{
    private readonly ImmutableSortedSet<Key> byStart;
    private readonly ImmutableSortedSet<Key> byEnd;

    /// <summary>A bit for each level that has had a period. A node's level is its lowest bit.</summary>
    private readonly long levels;

    private RelationalIntervalTree(ImmutableSortedSet<Key> byStart, ImmutableSortedSet<Key> byEnd, long levels) =>
        (this.byStart, this.byEnd, this.levels) = (byStart, byEnd, levels);

    public static RelationalIntervalTree Empty { get; } = new([], [], 0);

    public int Count => byStart.Count;

    /// <summary>The highest node inside a period that is not reversed.</summary>
    public static long ForkOf(Period period) => period.End & (-1L << BitOperations.Log2((ulong)((period.Start - 1) ^ period.End)));

    /// <summary>The nodes above a tick on some levels, the lowest first. Gives how many they are.</summary>
    public static int PathTo(long tick, long levels, Span<long> nodes)
    {
        var count = 0;
        for (var rest = levels & -(2 * (tick & -tick)); rest != 0; rest &= rest - 1)
        {
            var level = rest & -rest;
            nodes[count++] = (tick & -level) | level;
        }

        return count;
    }

    /// <summary>No period may be reversed.</summary>
    public RelationalIntervalTree With(IReadOnlyList<PeriodEntry> removed, IReadOnlyList<PeriodEntry> added, CancellationToken cancellation)
    {
        var (starts, ends, used) = (byStart.ToBuilder(), byEnd.ToBuilder(), levels);
        foreach (var (subject, period) in removed)
        {
            cancellation.ThrowIfCancellationRequested();
            var node = ForkOf(period);
            starts.Remove(new(node, period.Start, subject, period.End));
            ends.Remove(new(node, period.End, subject, period.Start));
        }

        foreach (var (subject, period) in added)
        {
            cancellation.ThrowIfCancellationRequested();
            var node = ForkOf(period);
            starts.Add(new(node, period.Start, subject, period.End));
            ends.Add(new(node, period.End, subject, period.Start));
            used |= node & -node;
        }

        return new(starts.ToImmutable(), ends.ToImmutable(), used);
    }

    /// <summary>Adds the subject of each period that meets a window.</summary>
    public void Search(Period window, List<TermId> found)
    {
        // What covers the gap of a reversed window contains its end.
        var (first, last) = (Math.Min(window.Start, window.End), window.End);
        Span<long> path = stackalloc long[Ticks.Bits];
        foreach (var node in path[..PathTo(first, levels, path)])
        {
            if (node < first)
            {
                Scan(byEnd, (node, window.Start), (node, Ticks.Latest), window, found);
            }
        }

        foreach (var node in path[..PathTo(last, levels, path)])
        {
            if (node > last)
            {
                Scan(byStart, (node, Ticks.Earliest), (node, last), window, found);
            }
        }

        Scan(byStart, (first, Ticks.Earliest), (last, Ticks.Latest), window, found);
    }

    private static void Scan(
        ImmutableSortedSet<Key> keys, (long Node, long Bound) first, (long Node, long Bound) last, Period window, List<TermId> found)
    {
        // No subject is unbound, so the key that is looked for is never there.
        for (var index = ~keys.IndexOf(new(first.Node, first.Bound, TermId.Unbound, 0)); index < keys.Count; index++)
        {
            ref readonly var key = ref keys.ItemRef(index);
            if ((key.Node, key.Bound).CompareTo(last) > 0)
            {
                break;
            }

            if (Math.Max(key.Bound, key.OtherBound) >= window.Start)
            {
                found.Add(key.Subject);
            }
        }
    }

    private readonly record struct Key(long Node, long Bound, TermId Subject, long OtherBound) : IComparable<Key>
    {
        public int CompareTo(Key other) =>
            Node != other.Node ? Node.CompareTo(other.Node)
            : Bound != other.Bound ? Bound.CompareTo(other.Bound)
            : Subject.CompareTo(other.Subject);
    }
}
