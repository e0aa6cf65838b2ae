using System.IO.Hashing;

namespace GraphEndpoint.Planning;

/// <summary>A hash set of the keys that only a running query knows. Each has a number: its place in the text of all.</summary>
/// <remarks>Thread-safe.</remarks>
internal sealed class LocalTerms(QueryMemory memory, CancellationToken cancellation) : IDisposable
{
    public const long Absent = -1;

    private const int SlotBytes = 2 * sizeof(long);
    private const int FirstSlotCount = 16;

    /// <summary>Keeps a query from choosing terms that all collide.</summary>
    private static readonly long Seed = Random.Shared.NextInt64();

    /// <summary>Each key after its length.</summary>
    private readonly SpillingBytes text = new(memory);
    private readonly Lock sync = new();
    private SpillingBytes slots = new(memory);
    private long slotCount;
    private long count;
    private long textLength;

    /// <summary>Copies a key into a buffer, which is replaced if it is too short.</summary>
    public ReadOnlySpan<byte> Read(long number, scoped ref byte[] buffer)
    {
        lock (sync)
        {
            var key = KeyAt(number);
            buffer = buffer.Length < key.Length ? new byte[2 * key.Length] : buffer;
            key.CopyTo(buffer);
            return buffer.AsSpan(0, key.Length);
        }
    }

    public long Find(ReadOnlySpan<byte> key)
    {
        lock (sync)
        {
            return count == 0 ? Absent : Find(key, HashOf(key));
        }
    }

    public long FindOrAdd(ReadOnlySpan<byte> key)
    {
        var hash = HashOf(key);
        lock (sync)
        {
            return count > 0 && Find(key, hash) is var number and not Absent ? number : Add(key, hash);
        }
    }

    public void Dispose()
    {
        text.Dispose();
        slots.Dispose();
    }

    private static ulong HashOf(ReadOnlySpan<byte> key) => XxHash3.HashToUInt64(key, Seed) | 1;

    private ReadOnlySpan<byte> KeyAt(long number) => text.Read(number + sizeof(int), text.Read<int>(number));

    private long Find(ReadOnlySpan<byte> key, ulong hash)
    {
        for (var index = HomeOf(hash); slots.Read<Slot>(index * SlotBytes) is { Hash: not 0 } slot; index = Next(index))
        {
            if (slot.Hash == hash && KeyAt(slot.Number).SequenceEqual(key))
            {
                return slot.Number;
            }
        }

        return Absent;
    }

    private long Add(ReadOnlySpan<byte> key, ulong hash)
    {
        if (2 * ++count > slotCount)
        {
            Grow();
        }

        var number = textLength;
        text.Reserve(textLength += sizeof(int) + key.Length);
        text.Write(number, key.Length);
        text.Write(number + sizeof(int), key);
        Place(new(hash, number));
        return number;
    }

    private long HomeOf(ulong hash) => (long)Math.BigMul(hash, (ulong)slotCount, out _);

    private long Next(long index) => (index + 1) & (slotCount - 1);

    private void Place(Slot slot)
    {
        var index = HomeOf(slot.Hash);
        while (slots.Read<Slot>(index * SlotBytes).Hash != 0)
        {
            index = Next(index);
        }

        slots.Write(index * SlotBytes, slot);
    }

    private void Grow()
    {
        using var old = slots;
        var oldCount = slotCount;
        slotCount = Math.Max(FirstSlotCount, 2 * slotCount);
        slots = new(memory);
        slots.Reserve(slotCount * SlotBytes);
        for (var index = 0L; index < oldCount; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (old.Read<Slot>(index * SlotBytes) is { Hash: not 0 } slot)
            {
                Place(slot);
            }
        }
    }

    private readonly record struct Slot(ulong Hash, long Number);
}
