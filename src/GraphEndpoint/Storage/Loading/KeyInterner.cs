using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Numbers distinct keys from zero, in an open-addressing table over an arena.</summary>
internal sealed unsafe class KeyInterner : IDisposable
{
    // An entry in the arena is the number, the length and the key, in words. Word 0 is unused, so that slot 0 means empty.
    private const int HeaderWords = 2;
    private const int CacheLineWords = 16;

    /// <summary>Unknown to whoever wrote the data, which therefore cannot be made to collide.</summary>
    private static readonly long Seed = Random.Shared.NextInt64();

    private readonly NativeBuffer<int> arena = new(256);
    private readonly NativeBuffer<uint> entries = new(16);

    // A slot is a hash above the place of its entry.
    private NativeBuffer<ulong> slots = EmptySlots(32);
    private long arenaWords = 1;
    private uint lastEntry;

    public int Count { get; private set; }

    /// <summary>The bytes in use, and those that doubling the table would add.</summary>
    public long Footprint => ((arenaWords + Count) * sizeof(int)) + (3 * slots.Length * sizeof(ulong));

    /// <summary>A key, valid until the next one is added.</summary>
    public ReadOnlySpan<byte> this[int number] => KeyAt(entries.Start[number]);

    public static uint Hash(ReadOnlySpan<byte> key) => (uint)XxHash3.HashToUInt64(key, Seed);

    public int Intern(ReadOnlySpan<byte> key, uint hash)
    {
        var entry = FindOrAdd(key, hash);
        return arena.Start[entry];
    }

    /// <summary>First tries the key of the last call, which saves hashing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(ReadOnlySpan<byte> key)
    {
        if (lastEntry == 0 || !key.SequenceEqual(KeyAt(lastEntry)))
        {
            lastEntry = FindOrAdd(key, Hash(key));
        }

        return arena.Start[lastEntry];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchSlot(uint hash) => Prefetch(slots.Start + (hash & (slots.Length - 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchEntry(uint hash)
    {
        var mask = slots.Length - 1;
        var slot = slots.Start[hash & mask];
        var entry = arena.Start + (uint)(slot >> 32 == hash ? slot : slots.Start[(hash + 1) & mask]);
        Prefetch(entry);
        Prefetch(entry + CacheLineWords);
    }

    public void Dispose()
    {
        arena.Dispose();
        entries.Dispose();
        slots.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    private static NativeBuffer<ulong> EmptySlots(long count)
    {
        var slots = new NativeBuffer<ulong>(count);
        slots.Span.Clear();
        return slots;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> KeyAt(uint entry) => new(arena.Start + entry + HeaderWords, arena.Start[entry + 1]);

    private uint FindOrAdd(ReadOnlySpan<byte> key, uint hash)
    {
        var slots = this.slots.Start;
        var mask = (uint)this.slots.Length - 1;
        for (var index = hash & mask; ; index = (index + 1) & mask)
        {
            var slot = slots[index];
            if (slot == 0)
            {
                return Add(key, hash, index);
            }

            if (slot >> 32 == hash && key.SequenceEqual(KeyAt((uint)slot)))
            {
                return (uint)slot;
            }
        }
    }

    private uint Add(ReadOnlySpan<byte> key, uint hash, uint index)
    {
        var entry = checked((uint)arenaWords);
        arenaWords += HeaderWords + ((key.Length + 3L) / sizeof(int));
        arena.Reserve(arenaWords);
        arena.Start[entry] = Count;
        arena.Start[entry + 1] = key.Length;
        key.CopyTo(new(arena.Start + entry + HeaderWords, key.Length));
        entries.Reserve(Count + 1);
        entries.Start[Count++] = entry;
        slots.Start[index] = ((ulong)hash << 32) | entry;
        if (Count > slots.Length / 8 * 5)
        {
            DoubleSlots();
        }

        return entry;
    }

    private void DoubleSlots()
    {
        var doubled = EmptySlots(2 * slots.Length);
        var mask = (uint)doubled.Length - 1;
        foreach (var slot in slots.Span)
        {
            if (slot != 0)
            {
                var index = (uint)(slot >> 32) & mask;
                while (doubled.Start[index] != 0)
                {
                    index = (index + 1) & mask;
                }

                doubled.Start[index] = slot;
            }
        }

        slots.Dispose();
        slots = doubled;
    }
}
