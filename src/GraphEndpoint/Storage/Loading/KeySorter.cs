using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace GraphEndpoint.Storage.Loading;

/// <summary>
/// Sorts keys seven bytes at a time, as integers, so that the long prefixes of IRIs are not compared over and over.
/// </summary>
internal static class KeySorter
{
    private const int ChunkBytes = 7;

    /// <summary>Puts the numbers of distinct keys in the order of their bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(KeyInterner keys, Span<int> numbers, CancellationToken cancellation)
    {
        using var buffer = new NativeBuffer<ulong>(numbers.Length);
        var pending = new Stack<(int Start, int Count, int Depth)>();
        if (numbers.Length > 1)
        {
            pending.Push((0, numbers.Length, 0));
        }

        while (pending.TryPop(out var range))
        {
            cancellation.ThrowIfCancellationRequested();
            var group = numbers.Slice(range.Start, range.Count);
            var chunks = buffer.Span[..range.Count];
            var depth = range.Depth + SharedLength(keys, group, range.Depth);
            for (var index = 0; index < group.Length; index++)
            {
                chunks[index] = ChunkOf(keys[group[index]][depth..]);
            }

            chunks.Sort(group);
            for (int start = 0, count; start < group.Length; start += count)
            {
                count = chunks[start..].IndexOfAnyExcept(chunks[start]) is >= 0 and var same ? same : group.Length - start;
                if (count > 1)
                {
                    pending.Push((range.Start + start, count, depth + ChunkBytes));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int SharedLength(KeyInterner keys, ReadOnlySpan<int> group, int depth)
    {
        var shared = keys[group[0]][depth..];
        for (var index = 1; index < group.Length && !shared.IsEmpty; index++)
        {
            shared = shared[..shared.CommonPrefixLength(keys[group[index]][depth..])];
        }

        return shared.Length;
    }

    /// <summary>Seven bytes and how many of them exist, which tells a key that ends from one that goes on with zeros.</summary>
    private static ulong ChunkOf(ReadOnlySpan<byte> rest)
    {
        if (rest.Length > ChunkBytes)
        {
            return BinaryPrimitives.ReadUInt64BigEndian(rest) | byte.MaxValue;
        }

        var chunk = (ulong)rest.Length;
        for (var index = 0; index < rest.Length; index++)
        {
            chunk |= (ulong)rest[index] << (8 * (ChunkBytes - index));
        }

        return chunk;
    }
}
