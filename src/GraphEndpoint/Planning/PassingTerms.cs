using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning;

/// <summary>
/// Computed terms that only wait to be written. Their ids equal no other, and the terms are forgotten after a fixed number
/// more have come, so a long result needs no more memory than a short one.
/// </summary>
/// <param name="firstId">The payload of the first id, in which the low bits are free for counting.</param>
/// <param name="capacity">How many terms are kept.</param>
/// <param name="lease">Is charged for them.</param>
internal sealed class PassingTerms(ulong firstId, int capacity, QueryMemory.Lease lease)
{
    public const int CounterBits = 36;

    private const ulong CounterMask = (1UL << CounterBits) - 1;

    /// <summary>Lets a buffer serve the next term too, which is often of nearly the same length.</summary>
    private const int SpareBytes = 16;

    private readonly List<(byte[] Buffer, int Length)> keys = [];
    private ulong count;

    public TermId Add(TermKey key)
    {
        var slot = SlotOf(count);
        if (slot == keys.Count)
        {
            keys.Add(([], 0));
        }

        var (buffer, length) = (keys[slot].Buffer, key.Bytes.Length);
        if (buffer.Length < length || buffer.Length > (2 * length) + SpareBytes)
        {
            lease.HoldMore(length + SpareBytes - buffer.Length);
            buffer = new byte[length + SpareBytes];
        }

        key.Bytes.CopyTo(buffer);
        keys[slot] = (buffer, length);
        return new(key.Tag, firstId | (count++ & CounterMask));
    }

    public ReadOnlySpan<byte> KeyOf(TermId id)
    {
        var (buffer, length) = keys[SlotOf(id.Bits)];
        return buffer.AsSpan(0, length);
    }

    private int SlotOf(ulong number) => (int)((number & CounterMask) % (ulong)capacity);
}
