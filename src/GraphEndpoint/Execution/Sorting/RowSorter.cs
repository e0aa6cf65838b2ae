using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphEndpoint.Execution.Sorting;

/// <summary>A number for each row, in the order that the rows should have.</summary>
internal abstract class RowKeys
{
    /// <summary>How many of the low bits are used.</summary>
    public abstract int Bits { get; }

    public abstract ulong this[int row] { get; }

    protected static int BitsOf(ulong largest) => 64 - BitOperations.LeadingZeroCount(largest);
}

/// <summary>
/// Orders row numbers by their keys; ties keep their order of arrival. It packs as much of a key as fits above the row's number,
/// sorts those words, and goes on with the rest of the keys only among the rows that tie.
/// </summary>
/// <param name="keys">The most significant first.</param>
/// <param name="cancellation">Ends a long sort.</param>
/// <param name="compareTies">Orders the rows whose keys are all equal.</param>
internal sealed class RowSorter(IReadOnlyList<RowKeys> keys, CancellationToken cancellation, Comparison<int>? compareTies = null)
{
    private const int FewestForRadixSort = 96;

    private ulong[] spare = [];
    private int rowBits;

    private ulong RowMask => (1UL << rowBits) - 1;

    /// <summary>The first <paramref name="limit"/> of <paramref name="count"/> rows, in order.</summary>
    public ArraySegment<ulong> First(int count, int limit)
    {
        var rows = GC.AllocateUninitializedArray<ulong>(count);
        for (var row = 0; row < count; row++)
        {
            rows[row] = (ulong)row;
        }

        rowBits = BitOperations.Log2((uint)count) + 1;
        Sort(rows, limit, key: 0, bitsDone: 0);
        return new(rows, 0, Math.Min(count, limit));
    }

    /// <summary>Takes row numbers in ascending order, and leaves the first of them sorted.</summary>
    private void Sort(Span<ulong> items, int limit, int key, int bitsDone)
    {
        cancellation.ThrowIfCancellationRequested();
        while (key < keys.Count)
        {
            var bits = Math.Min(keys[key].Bits - bitsDone, 64 - rowBits);
            var differing = Pack(items, keys[key], keys[key].Bits - bitsDone - bits, bits, out var isSorted);
            (key, bitsDone) = bitsDone + bits == keys[key].Bits ? (key + 1, 0) : (key, bitsDone + bits);
            if (differing != 0)
            {
                if (!isSorted)
                {
                    SortPacked(items, differing);
                }

                SortTies(items, limit, key, bitsDone);
                return;
            }
        }

        Unpack(items);
        if (compareTies is not null)
        {
            SortByComparison(items, compareTies);
        }
    }

    /// <summary>Returns the bits of the packed keys in which any two differ.</summary>
    private ulong Pack(Span<ulong> items, RowKeys source, int shift, int bits, out bool isSorted)
    {
        var (rowMask, keyMask, place) = (RowMask, (1UL << bits) - 1, rowBits);
        var (any, all, last, rises) = (0UL, ulong.MaxValue, 0UL, true);
        foreach (ref var item in items)
        {
            var row = item & rowMask;
            item = (((source[(int)row] >> shift) & keyMask) << place) | row;
            (any, all, rises, last) = (any | item, all & item, rises & (item >= last), item);
        }

        isSorted = rises;
        return any & ~all & ~rowMask;
    }

    private void Unpack(Span<ulong> items)
    {
        var rowMask = RowMask;
        foreach (ref var item in items)
        {
            item &= rowMask;
        }
    }

    private void SortTies(Span<ulong> items, int limit, int key, int bitsDone)
    {
        if (key == keys.Count && compareTies is null)
        {
            Unpack(items);
            return;
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        for (int start = 0, end; start < Math.Min(items.Length, limit); start = end)
        {
            end = start + 1;
            while (end < items.Length && (items[end] ^ items[start]) <= RowMask)
            {
                end++;
            }

            items[start] &= RowMask;
            if (end - start > 1)
            {
                Sort(items[start..end], limit - start, key, bitsDone);
            }
        }
    }

    /// <summary>A radix sort from the lowest digit that differs to the highest.</summary>
    private void SortPacked(Span<ulong> items, ulong differing)
    {
        if (items.Length < FewestForRadixSort)
        {
            items.Sort();
            return;
        }

        var (low, high) = (BitOperations.TrailingZeroCount(differing), 64 - BitOperations.LeadingZeroCount(differing));
        var widest = items.Length < 2048 ? 8 : 11;
        var passes = (high - low + widest - 1) / widest;
        var width = (high - low + passes - 1) / passes;
        spare = spare.Length < items.Length ? GC.AllocateUninitializedArray<ulong>(items.Length) : spare;
        var other = spare.AsSpan(0, items.Length);
        for (var pass = 0; pass < passes; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            Distribute(pass % 2 == 0 ? items : other, pass % 2 == 0 ? other : items, low + (pass * width), width);
        }

        if (passes % 2 == 1)
        {
            other.CopyTo(items);
        }
    }

    private static void Distribute(ReadOnlySpan<ulong> source, Span<ulong> target, int shift, int width)
    {
        Span<int> places = stackalloc int[1 << width];
        var mask = places.Length - 1;
        places.Clear();
        foreach (var item in source)
        {
            places[(int)(item >> shift) & mask]++;
        }

        var next = 0;
        foreach (ref var place in places)
        {
            (place, next) = (next, next + place);
        }

        foreach (var item in source)
        {
            target[places[(int)(item >> shift) & mask]++] = item;
        }
    }

    private void SortByComparison(Span<ulong> rows, Comparison<int> compare)
    {
        try
        {
            rows.Sort((left, right) =>
            {
                cancellation.ThrowIfCancellationRequested();
                return compare((int)left, (int)right) is var order and not 0 ? order : left.CompareTo(right);
            });
        }
        catch (InvalidOperationException) when (cancellation.IsCancellationRequested)
        {
            // Sorting wraps whatever its comparer throws.
            throw new OperationCanceledException(cancellation);
        }
    }
}
