using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphEndpoint.Storage.Changes;

/// <summary>Tells by two bits of one word that a key or a pair of a relation has no changes. It may err only the other way.</summary>
/// <remarks>
/// Bits are only ever set, so successive states share one filter: a later change merely sends an earlier reader the slow way.
/// </remarks>
internal sealed class ChangeFilter
{
    private const int BitsPerChange = 16;
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private readonly ulong[] subjects;
    private readonly ulong[] objects;
    private readonly ulong[] pairs;
    private int room;

    /// <summary>Covers the changes to a table by subject, with room for at least as many again.</summary>
    public ChangeFilter(ChangeNode? forward)
    {
        var changes = forward?.All() ?? [];
        room = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(8, 2 * changes.Count()));
        var words = room / (64 / BitsPerChange);
        (subjects, objects, pairs) = (new ulong[words], new ulong[words], new ulong[words]);
        foreach (var (row, _) in changes)
        {
            Add(row.First, row.Second);
        }
    }

    public bool IsFull => room <= 0;

    public void Add(ulong subject, ulong @object)
    {
        Set(subjects, HashOf(subject));
        Set(objects, HashOf(@object));
        Set(pairs, HashOf(subject, @object));
        room--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHave(Direction direction, ulong key) => IsSet(direction == Direction.Forward ? subjects : objects, HashOf(key));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHave(Direction direction, ulong key, ulong value) =>
        MayHave(direction, key) && IsSet(pairs, direction == Direction.Forward ? HashOf(key, value) : HashOf(value, key));

    /// <summary>Neighbouring ids get neighbouring bits, so that ascending keys stay in the cache.</summary>
    private static ulong HashOf(ulong key) => key + (((key >> 12) * GoldenRatio) >> 32);

    private static ulong HashOf(ulong subject, ulong @object) =>
        ((BitOperations.RotateLeft(subject * GoldenRatio, 32) ^ @object) * GoldenRatio) >> 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BitsOf(ulong hash) => (1UL << (int)hash) | (1UL << (int)((hash * GoldenRatio) >> 58));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSet(ulong[] words, ulong hash) => (BitsOf(hash) & ~words[(int)(hash >> 6) & (words.Length - 1)]) == 0;

    /// <summary>Atomic, since a view of valid time may branch off a state while the writer goes on from it.</summary>
    private static void Set(ulong[] words, ulong hash) => Interlocked.Or(ref words[(int)(hash >> 6) & (words.Length - 1)], BitsOf(hash));
}
