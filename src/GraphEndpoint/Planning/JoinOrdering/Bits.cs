using System.Numerics;

namespace GraphEndpoint.Planning.JoinOrdering;

/// <summary>Enumerates the places of the set bits of a mask, lowest first.</summary>
internal struct Bits(ulong mask)
{
    private ulong rest = mask;

    public int Current { get; private set; }

    public static ulong Below(int count) => (1UL << count) - 1;

    public readonly Bits GetEnumerator() => this;

    public bool MoveNext()
    {
        Current = BitOperations.TrailingZeroCount(rest);
        var hasMore = rest != 0;
        rest &= rest - 1;
        return hasMore;
    }
}
