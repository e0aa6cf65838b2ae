using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>A set of stored terms, as one bit for each ordinal of the dictionary.</summary>
internal sealed class StoredTermSet(long termCount)
{
    /// <summary>About how many ordinals' bits can be allocated in the time of one hashing.</summary>
    public const int OrdinalsPerHash = 512;

    private readonly ulong[] words = new ulong[(termCount >> 6) + 1];

    public static long SizeInBytes(long termCount) => termCount >> 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanHold(TermId id) => id.Payload < (ulong)termCount && id.Tag != TermTag.Unbound && !id.IsInline;

    /// <summary>Says whether the term is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(TermId id)
    {
        ref var word = ref words[id.Payload >> 6];
        var before = word;
        word |= 1UL << (int)id.Bits;
        return word != before;
    }

    /// <summary>Removes a term and its neighbours, which is the fast way to empty a sparse set.</summary>
    public void ClearAround(TermId id) => words[id.Payload >> 6] = 0;
}
