using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphEndpoint.Storage.Paths;

/// <summary>Some positions of a closure, which tells in constant time how many of them lie before any other.</summary>
internal sealed class PositionSet
{
    private readonly ulong[] words;
    private readonly int[] ranks;

    /// <param name="words">A bit for each position, and at least one more.</param>
    public PositionSet(ulong[] words)
    {
        this.words = words;
        ranks = new int[words.Length];
        for (var word = 0; word < words.Length; word++)
        {
            ranks[word] = Count;
            Count += BitOperations.PopCount(words[word]);
        }
    }

    public int Count { get; }

    public static ulong[] WordsFor(int positions) => new ulong[(positions >> 6) + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountBefore(int position) =>
        ranks[position >> 6] + BitOperations.PopCount(words[position >> 6] & ((1UL << position) - 1));

    public int[] ToArray()
    {
        var (positions, count) = (new int[Count], 0);
        for (var word = 0; word < words.Length; word++)
        {
            for (var bits = words[word]; bits != 0; bits &= bits - 1)
            {
                positions[count++] = (word << 6) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return positions;
    }
}
