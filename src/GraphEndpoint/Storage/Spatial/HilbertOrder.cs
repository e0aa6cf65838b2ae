using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Loading;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Sorts boxes by where their centres lie on a Hilbert curve, so that neighbours in the order are near each other.</summary>
internal static class HilbertOrder
{
    private const int AxisBits = 16;
    private const int IndexBits = 31;
    private const int CrowdedCell = 4 * PackedTree.Fanout;

    /// <summary>For a quarter-turn state and two bits of each coordinate: four bits of the position, then the next state.</summary>
    private static readonly byte[] Steps = MakeSteps();

    /// <summary>Points come first, so that large shapes do not widen their nodes.</summary>
    public static SpatialEntry[] Sort(ReadOnlySpan<SpatialEntry> entries)
    {
        var words = GC.AllocateUninitializedArray<ulong>(entries.Length);
        var spare = GC.AllocateUninitializedArray<ulong>(entries.Length);
        var (points, others) = (0, entries.Length);
        for (var index = 0; index < entries.Length; index++)
        {
            words[entries[index].IsPlainPoint ? points++ : --others] = (ulong)index;
        }

        Sort(entries, words.AsSpan(..points), spare.AsSpan(..points));
        Sort(entries, words.AsSpan(points..), spare.AsSpan(points..));
        var sorted = GC.AllocateUninitializedArray<SpatialEntry>(entries.Length);
        for (var rank = 0; rank < sorted.Length; rank++)
        {
            sorted[rank] = entries[IndexIn(words[rank])];
        }

        return sorted;
    }

    private static int IndexIn(ulong word) => (int)word & int.MaxValue;

    /// <summary>Each word is a position on the curve above the index of an entry.</summary>
    private static void Sort(ReadOnlySpan<SpatialEntry> entries, Span<ulong> words, Span<ulong> spare)
    {
        if (words.Length <= PackedTree.Fanout)
        {
            return;
        }

        SetPositions(entries, words);
        var sorted = words;
        RadixSort.Sort(ref sorted, ref spare, IndexBits, 2 * AxisBits);
        if (sorted != words)
        {
            sorted.CopyTo(words);
            spare = sorted;
        }

        // One outlier can put a whole city into a cell, which then gets a curve of its own.
        for (int start = 0, end = 1; end <= words.Length; end++)
        {
            if (end == words.Length || words[end] >> IndexBits != words[start] >> IndexBits)
            {
                if (end - start > CrowdedCell && end - start < words.Length)
                {
                    Sort(entries, words[start..end], spare[start..end]);
                }

                start = end;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SetPositions(ReadOnlySpan<SpatialEntry> entries, Span<ulong> words)
    {
        var (minX, minY, maxX, maxY) = (double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
        foreach (var word in words)
        {
            var (x, y) = HalfCentre(entries[IndexIn(word)]);
            (minX, maxX) = (double.MinNative(minX, x), double.MaxNative(maxX, x));
            (minY, maxY) = (double.MinNative(minY, y), double.MaxNative(maxY, y));
        }

        var scale = ushort.MaxValue / Math.Max(maxX - minX, maxY - minY);
        var steps = Steps;
        foreach (ref var word in words)
        {
            var (x, y) = HalfCentre(entries[IndexIn(word)]);
            var (column, row) = ((int)((x - minX) * scale), (int)((y - minY) * scale));
            var (position, state) = (0UL, 0);
            for (var shift = AxisBits - 2; shift >= 0; shift -= 2)
            {
                var step = steps[(state << 4) | (((column >> shift) & 3) << 2) | ((row >> shift) & 3)];
                (position, state) = ((position << 4) | (uint)(step >> 2), step & 3);
            }

            word = (position << IndexBits) | (uint)IndexIn(word);
        }
    }

    /// <summary>Halved, so that no difference of two overflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double X, double Y) HalfCentre(in SpatialEntry entry) =>
        ((entry.Box.MinX / 4) + (entry.Box.MaxX / 4), (entry.Box.MinY / 4) + (entry.Box.MaxY / 4));

    /// <summary>Bit 0 of a state says that the axes are swapped, and bit 1 that both are mirrored.</summary>
    private static byte[] MakeSteps()
    {
        var steps = new byte[64];
        for (var input = 0; input < steps.Length; input++)
        {
            var (state, position) = (input >> 4, 0);
            for (var bit = 1; bit >= 0; bit--)
            {
                var (x, y) = (((input >> (2 + bit)) & 1) ^ (state >> 1), ((input >> bit) & 1) ^ (state >> 1));
                (x, y) = (state & 1) == 0 ? (x, y) : (y, x);
                position = (position << 2) | ((3 * x) ^ y);
                state ^= y == 0 ? 1 + (2 * x) : 0;
            }

            steps[input] = (byte)((position << 2) | state);
        }

        return steps;
    }
}
