using System.Numerics;
using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>An immutable set of ids that lie close together, as the dictionary's ordinals of one tag do.</summary>
internal sealed class IdBitmap
{
    /// <summary>A bitmap may be this large whatever it holds, and beyond that no larger than the ids themselves.</summary>
    private const ulong SmallWords = 32 * 1024;

    private readonly ulong first;
    private readonly ulong[] words;

    private IdBitmap(ulong first, ulong[] words) => (this.first, this.words) = (first, words);

    public long SizeInBytes => (long)sizeof(ulong) * words.Length;

    /// <summary>Null if the ids lie too far apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static IdBitmap? Of(ReadOnlySpan<TermId> ids)
    {
        var (least, greatest) = ids.IsEmpty ? (0UL, 0UL) : (ulong.MaxValue, 0UL);
        foreach (var id in ids)
        {
            (least, greatest) = (Math.Min(least, id.Bits), Math.Max(greatest, id.Bits));
        }

        if ((greatest - least) >> 6 > SmallWords + (ulong)ids.Length)
        {
            return null;
        }

        var words = new ulong[((greatest - least) >> 6) + 1];
        foreach (var id in ids)
        {
            words[(id.Bits - least) >> 6] |= 1UL << (int)(id.Bits - least);
        }

        return new(least, words);
    }

    /// <summary>Notes the indexes of the ids that are in the set, and returns their number. There must be room for all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Select(ReadOnlySpan<TermId> ids, Span<int> selected)
    {
        var (bits, count) = (words, 0);
        for (var index = 0; index < ids.Length; index++)
        {
            var offset = ids[index].Bits - first;
            selected[count] = index;
            count += offset >> 6 < (ulong)bits.Length ? (int)(bits[offset >> 6] >> (int)offset) & 1 : 0;
        }

        return count;
    }

    /// <summary>The least member that is not below an id, if there is one.</summary>
    public TermId? FirstFrom(TermId id)
    {
        var offset = id.Bits < first ? 0 : id.Bits - first;
        if (offset >> 6 >= (ulong)words.Length)
        {
            return null;
        }

        var word = (int)(offset >> 6);
        var bits = words[word] & (ulong.MaxValue << (int)offset);
        if (bits == 0)
        {
            var distance = words.AsSpan(word + 1).IndexOfAnyExcept(0UL);
            if (distance < 0)
            {
                return null;
            }

            bits = words[word += distance + 1];
        }

        return new(first + ((ulong)word << 6) + (ulong)BitOperations.TrailingZeroCount(bits));
    }
}
