using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Matching;

internal static class SortedIds
{
    private const int Lanes = 4;

    /// <summary>
    /// Writes what two strictly ascending lists have in common until one ends, and returns how much that is. Both positions
    /// are left where to go on with the rest of the list that ended. The output must not overlap the lists.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Intersect(ReadOnlySpan<TermId> left, ref int inLeft, ReadOnlySpan<TermId> right, ref int inRight, Span<TermId> common)
    {
        var first = MemoryMarshal.Cast<TermId, ulong>(left);
        var second = MemoryMarshal.Cast<TermId, ulong>(right);
        var (i, j, count) = (inLeft, inRight, 0);

        // Four against four in all rotations. Which side moves on is computed, since a branch would be mispredicted half the time.
        while (Vector256.IsHardwareAccelerated && i + Lanes <= first.Length && j + Lanes <= second.Length)
        {
            var these = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(first), (nuint)i);
            var those = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(second), (nuint)j);
            var equal = Vector256.Equals(these, those)
                | Vector256.Equals(these, Vector256.Shuffle(those, Vector256.Create(1UL, 2, 3, 0)))
                | Vector256.Equals(these, Vector256.Shuffle(those, Vector256.Create(2UL, 3, 0, 1)))
                | Vector256.Equals(these, Vector256.Shuffle(those, Vector256.Create(3UL, 0, 1, 2)));
            for (var lanes = equal.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                common[count++] = left[i + BitOperations.TrailingZeroCount(lanes)];
            }

            var (one, other) = (first[i + Lanes - 1], second[j + Lanes - 1]);
            i += Lanes * Unsafe.BitCast<bool, byte>(one <= other);
            j += Lanes * Unsafe.BitCast<bool, byte>(other <= one);
        }

        while (i < first.Length && j < second.Length)
        {
            var (one, other) = (first[i], second[j]);
            if (one == other)
            {
                common[count++] = new(one);
            }

            i += Unsafe.BitCast<bool, byte>(one <= other);
            j += Unsafe.BitCast<bool, byte>(other <= one);
        }

        (inLeft, inRight) = (i, j);
        return count;
    }
}
