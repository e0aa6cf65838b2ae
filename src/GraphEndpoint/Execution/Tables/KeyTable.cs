using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>A hash set of id tuples that numbers them in order of arrival. Joins, groups and DISTINCT all rest on it.</summary>
internal sealed class KeyTable(int width)
{
    public const int Absent = -1;

    private const int FirstCapacity = 16;
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    /// <summary>Open addressing. A slot holds the upper half of the hash above the key's number plus one, or zero.</summary>
    private ulong[] slots = new ulong[2 * FirstCapacity];
    private TermId[] keys = new TermId[FirstCapacity * width];

    public int Count { get; private set; }

    public long SizeInBytes => sizeof(ulong) * ((long)slots.Length + keys.Length);

    public ReadOnlySpan<TermId> this[int number] => keys.AsSpan(number * width, width);

    public int Find(ReadOnlySpan<TermId> key) => (int)SlotOf(key, Hash(key)) - 1;

    /// <summary>Adds the key, and says whether it is new.</summary>
    public bool TryAdd(ReadOnlySpan<TermId> key)
    {
        var count = Count;
        return FindOrAdd(key) == count;
    }

    public int FindOrAdd(ReadOnlySpan<TermId> key)
    {
        var hash = Hash(key);
        ref var slot = ref SlotOf(key, hash);
        if (slot != 0)
        {
            return (int)slot - 1;
        }

        key.CopyTo(keys.AsSpan(Count * width));
        slot = ((ulong)hash << 32) | (uint)++Count;
        if (2 * Count == slots.Length)
        {
            Grow();
        }

        return Count - 1;
    }

    private static uint Hash(ReadOnlySpan<TermId> key)
    {
        var hash = 0UL;
        foreach (var id in key)
        {
            hash = (hash ^ (hash >> 32) ^ id.Bits) * Multiplier;
        }

        return (uint)(hash >> 32);
    }

    /// <summary>Scales the hash's well-mixed upper bits to the table.</summary>
    private static int Home(uint hash, int slotCount) => (int)(((ulong)hash * (uint)slotCount) >> 32);

    private ref ulong SlotOf(ReadOnlySpan<TermId> key, uint hash)
    {
        for (var index = Home(hash, slots.Length); ; index = (index + 1) & (slots.Length - 1))
        {
            ref var slot = ref slots[index];
            if (slot == 0 || (slot >> 32 == hash && MemoryMarshal.AsBytes(this[(int)slot - 1]).SequenceEqual(MemoryMarshal.AsBytes(key))))
            {
                return ref slot;
            }
        }
    }

    private void Grow()
    {
        var old = slots;
        slots = new ulong[checked(2 * old.Length)];
        Array.Resize(ref keys, checked(old.Length * width));
        foreach (var slot in old)
        {
            if (slot != 0)
            {
                var index = Home((uint)(slot >> 32), slots.Length);
                while (slots[index] != 0)
                {
                    index = (index + 1) & (slots.Length - 1);
                }

                slots[index] = slot;
            }
        }
    }
}
