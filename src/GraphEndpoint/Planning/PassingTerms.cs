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

    private readonly List<byte[]> keys = [];
    private ulong count;

    public TermId Add(Term term)
    {
        var key = TermKey.Encode(term);
        var slot = SlotOf(count);
        if (slot == keys.Count)
        {
            keys.Add([]);
        }

        lease.HoldMore(key.Length - keys[slot].Length);
        keys[slot] = key;
        return new(new TermKey(key).Tag, firstId | (count++ & CounterMask));
    }

    public byte[] KeyOf(TermId id) => keys[SlotOf(id.Bits)];

    private int SlotOf(ulong number) => (int)((number & CounterMask) % (ulong)capacity);
}
