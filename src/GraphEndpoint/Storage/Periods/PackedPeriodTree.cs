using System.Numerics;
using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Loading;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>An immutable one-dimensional R-tree of periods and their subjects.</summary>
/// <remarks>
/// Every node but the last of a level is full, so it needs no pointers. The entries are sorted by their order of length and then
/// by start, so that a long or open period does not widen a leaf of short ones.
/// </remarks>
internal sealed class PackedPeriodTree
{
    private const int FanoutBits = 4;
    private const int Fanout = 1 << FanoutBits;
    private const int LengthClassBits = 5;

    /// <summary>The lengths of one class differ by a factor of at most eight.</summary>
    private const int DoublingsPerClass = 3;

    private readonly TermId[] subjects;

    /// <summary>From the entries' own periods to the root.</summary>
    private readonly Period[][] levels;

    public PackedPeriodTree(ReadOnlySpan<PeriodEntry> entries, CancellationToken cancellation = default)
    {
        var order = OrderOf(entries);
        cancellation.ThrowIfCancellationRequested();
        subjects = new TermId[entries.Length];
        var periods = new Period[entries.Length];
        for (var rank = 0; rank < order.Length; rank++)
        {
            (subjects[rank], periods[rank]) = entries[(int)order[rank]];
        }

        List<Period[]> built = [periods];
        while (built[^1].Length > 1)
        {
            built.Add(NodesOver(built[^1]));
        }

        levels = [.. built];
    }

    public int Count => subjects.Length;

    /// <summary>The levels of nodes.</summary>
    public int Height => levels.Length - 1;

    public long Bytes => ((long)Count * Unsafe.SizeOf<TermId>()) + levels.Sum(level => (long)level.Length * Unsafe.SizeOf<Period>());

    public Position Root => new(Height, 0);

    /// <summary>Goes on with a search, and gives as many subjects as fit, and fewer only at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read(Period window, ref Position position, Span<TermId> found)
    {
        var (level, node) = position;
        var count = 0;
        while (count < found.Length && level < levels.Length)
        {
            var periods = levels[level];
            var end = Math.Min(periods.Length, (node | (Fanout - 1)) + 1);
            if (level == 0)
            {
                for (; node < end && count < found.Length; node++)
                {
                    found[count] = subjects[node];
                    count += periods[node].Meets(window) ? 1 : 0;
                }
            }
            else
            {
                while (node < end && !periods[node].Meets(window))
                {
                    node++;
                }
            }

            if (node < end)
            {
                (level, node) = level == 0 ? (0, node) : (level - 1, node << FanoutBits);
                continue;
            }

            // The siblings are done, so it goes on after the nearest ancestor that is not the last of its own.
            do
            {
                (level, node) = (level + 1, (node + Fanout - 1) >> FanoutBits);
            }
            while (level < levels.Length && (node % Fanout == 0 || node == levels[level].Length));
        }

        position = new(level, node);
        return count;
    }

    /// <summary>The entries' places in tree order. A start loses the low bits for which a word has no room.</summary>
    private static Span<ulong> OrderOf(ReadOnlySpan<PeriodEntry> entries)
    {
        var (least, greatest) = (Ticks.Latest, Ticks.Earliest);
        foreach (var entry in entries)
        {
            (least, greatest) = (Math.Min(least, KeyOf(entry.Period)), Math.Max(greatest, KeyOf(entry.Period)));
        }

        var placeBits = BitsOf(entries.Length);
        var rangeBits = BitsOf(Math.Max(greatest - least, 0));
        var keyBits = Math.Min(rangeBits, 64 - LengthClassBits - placeBits);
        Span<ulong> words = new ulong[entries.Length];
        Span<ulong> spare = new ulong[entries.Length];
        for (var place = 0; place < words.Length; place++)
        {
            var period = entries[place].Period;
            var key = (ClassOf(period) << keyBits) | ((ulong)(KeyOf(period) - least) >> (rangeBits - keyBits));
            words[place] = (key << placeBits) | (uint)place;
        }

        RadixSort.Sort(ref words, ref spare, placeBits, keyBits + LengthClassBits);
        foreach (ref var word in words)
        {
            word &= (1UL << placeBits) - 1;
        }

        return words;
    }

    /// <summary>Periods that are open at the same side make a class of their own.</summary>
    private static ulong ClassOf(Period period) =>
        period.Start == Ticks.Earliest ? (1 << LengthClassBits) - 1
        : period.End == Ticks.Latest ? (1 << LengthClassBits) - 2
        : (ulong)(BitsOf(period.End - period.Start) / DoublingsPerClass);

    private static long KeyOf(Period period) => period.Start == Ticks.Earliest ? period.End : period.Start;

    private static int BitsOf(long number) => 64 - BitOperations.LeadingZeroCount((ulong)number);

    private static Period[] NodesOver(Period[] children)
    {
        var nodes = new Period[((children.Length - 1) >> FanoutBits) + 1];
        for (var child = 0; child < children.Length; child++)
        {
            ref var parent = ref nodes[child >> FanoutBits];
            parent = child % Fanout == 0 ? children[child] : parent.Union(children[child]);
        }

        return nodes;
    }

    /// <summary>What a search looks at next.</summary>
    public readonly record struct Position(int Level, int Node);
}
