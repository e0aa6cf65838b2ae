using System.Runtime.InteropServices;

namespace GraphEndpoint.Storage.History.Trees;

/// <summary>The versions from one up to, but without, another.</summary>
internal readonly record struct Lifespan(uint From, uint Until)
{
    /// <summary>The end of a lifespan that has not ended.</summary>
    public const uint Open = uint.MaxValue;

    public static Lifespan Always => new(0, Open);

    public bool IsEmpty => From >= Until;

    public bool Contains(uint version) => From <= version && version < Until;

    public Lifespan Within(Lifespan other) => new(Math.Max(From, other.From), Math.Min(Until, other.Until));
}

/// <summary>The keys from one to another, both included.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 8)]
internal readonly record struct KeyRange(UInt128 First, UInt128 Last)
{
    public static KeyRange All => new(UInt128.MinValue, UInt128.MaxValue);

    public bool Contains(UInt128 key) => First <= key && key <= Last;

    public bool Meets(KeyRange other) => First <= other.Last && other.First <= Last;
}

/// <summary>An entry of a leaf. Every copy has the whole lifespan.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 8)]
internal readonly record struct TreeEntry(UInt128 Key, Lifespan Life);

/// <summary>An entry of an inner node or of the list of roots: the node that has these keys in these versions.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 8)]
internal readonly record struct Router(KeyRange Keys, Lifespan Life, long Node);

/// <summary>What comes before a node's entries, which are sorted by key and then by lifespan. Leaves have level 0.</summary>
internal readonly record struct NodeHeader(int Count, int Level, Lifespan Life);

/// <summary>Where a tree's roots are listed, by version, and how many entries its nodes can hold.</summary>
internal readonly record struct TreeRef(long Roots, int RootCount, int Capacity)
{
    /// <summary>The weak invariant: in each version of its life, a node that is not the root has at least so many entries.</summary>
    public int LeastLive => Capacity / 4;
}
