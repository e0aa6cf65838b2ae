using GraphEndpoint.Functions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Sorting;

/// <summary>
/// Turns the ids of a sort key into small numbers in the order of their values. The ordered ids that occur are laid end to end,
/// family by family. An odd value takes the place between two of them, and a second key ranks those that share a place.
/// </summary>
internal sealed class ColumnKeys : RowKeys
{
    private readonly IdColumn ids;
    private readonly OrderedIds ordered;
    private readonly OddValues? odd;
    private readonly QueryRun run;

    /// <summary>By tag: the bits of an id that do not count, and what to add to the others to get its place.</summary>
    private readonly (int Shift, ulong Offset)[] layouts = new (int, ulong)[OrderedIds.TagCount];
    private readonly (ulong Place, int Rank)[] oddKeys;
    private readonly ulong flipped;

    public ColumnKeys(IdColumn ids, OrderedIds ordered, OddValues? odd, bool isDescending, QueryRun run)
    {
        (this.ids, this.ordered, this.odd, this.run) = (ids, ordered, odd, run);
        var stretches = Measure();
        var end = 0UL;
        foreach (ref var stretch in stretches.AsSpan())
        {
            stretch = stretch with { Start = end };
            if (stretch.Length > 0)
            {
                layouts[(int)stretch.Least.Tag] = (stretch.Shift, end - (stretch.Least.Bits >> stretch.Shift));
            }

            end += stretch.Length + 1;
        }

        Bits = BitsOf(2 * end);
        flipped = isDescending ? ulong.MaxValue : 0;
        oddKeys = odd is null ? [] : Place(odd, stretches);
    }

    public override int Bits { get; }

    /// <summary>The second key, if there are odd values.</summary>
    public RowKeys? Ranks => odd is null ? null : new RankKeys(this);

    public override ulong this[int row]
    {
        get
        {
            var id = ids[row];
            var (shift, offset) = layouts[(int)id.Tag];
            var place = odd is null || ordered.Contains(id) ? (2 * ((id.Bits >> shift) + offset)) + 1 : oddKeys[odd.NumberOf(id)].Place;
            return place ^ flipped;
        }
    }

    private Stretch[] Measure()
    {
        Span<ulong> least = stackalloc ulong[OrderedIds.TagCount];
        Span<ulong> most = stackalloc ulong[OrderedIds.TagCount];
        least.Fill(ulong.MaxValue);
        most.Clear();
        for (var row = 0; row < ids.Count; row++)
        {
            var (id, tag) = (ids[row], (int)ids[row].Tag);
            if ((id.Bits < least[tag] || id.Bits > most[tag]) && ordered.Contains(id))
            {
                (least[tag], most[tag]) = (Math.Min(least[tag], id.Bits), Math.Max(most[tag], id.Bits));
            }
        }

        var stretches = new Stretch[(int)Family.Other + 1];
        for (var tag = 0; tag < OrderedIds.TagCount; tag++)
        {
            if (least[tag] <= most[tag])
            {
                var shift = InlineValues.SpellingBitsOf((TermTag)tag);
                stretches[(int)OrderedIds.FamilyOf((TermTag)tag)] =
                    new(new(least[tag]), shift, (most[tag] >> shift) - (least[tag] >> shift) + 1);
            }
        }

        return stretches;
    }

    private (ulong, int)[] Place(OddValues values, Stretch[] stretches)
    {
        var keys = new (ulong Place, int Rank)[values.Count];
        var (previous, passed, rank) = (-1, 0UL, 0);
        foreach (var number in values.Sort(run.Cancellation).Select(number => (int)number))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            ref readonly var value = ref values[number];
            if (previous >= 0 && ValueOrder.CompareKeys(values[previous], value) == 0)
            {
                keys[number] = keys[previous];
                continue;
            }

            var stretch = stretches[(int)OrderedIds.FamilyOf(value.Kind)];
            var below = CountBelow(stretch, Math.Max(passed, stretch.Start) - stretch.Start, value);
            var isEqual = below < stretch.Length && CompareAt(stretch, below, value) == 0;
            (previous, passed) = (number, stretch.Start + below);
            keys[number] = isEqual ? ((2 * passed) + 1, 0) : (2 * passed, ++rank);
        }

        return keys;
    }

    /// <summary>How many places are below the value, given that some are. It gallops, as the values come in order.</summary>
    private ulong CountBelow(in Stretch stretch, ulong low, in Value value)
    {
        var step = 1UL;
        for (; low + step <= stretch.Length && CompareAt(stretch, low + step - 1, value) < 0; step *= 2)
        {
            low += step;
        }

        for (step /= 2; step > 0; step /= 2)
        {
            low += low + step <= stretch.Length && CompareAt(stretch, low + step - 1, value) < 0 ? step : 0;
        }

        return low;
    }

    private int CompareAt(in Stretch stretch, ulong place, in Value value)
    {
        var id = new TermId(stretch.Least.Bits + (place << stretch.Shift));
        return ValueOrder.CompareKeys(run.Values.ValueOf(id.Tag == TermTag.Decimal ? InlineValues.WithAllDigits(id) : id), value);
    }

    /// <summary>The places of one family: one for each value from that of its least ordered id to that of its greatest.</summary>
    private readonly record struct Stretch(TermId Least, int Shift, ulong Length, ulong Start = 0);

    private sealed class RankKeys(ColumnKeys column) : RowKeys
    {
        public override int Bits { get; } = BitsOf((ulong)column.oddKeys.Length);

        public override ulong this[int row] => column.flipped
            ^ (column.ordered.Contains(column.ids[row]) ? 0 : (ulong)column.oddKeys[column.odd!.NumberOf(column.ids[row])].Rank);
    }
}
