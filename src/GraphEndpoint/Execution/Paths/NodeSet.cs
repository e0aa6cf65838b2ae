using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Paths;

/// <summary>The nodes that a search has reached. Once it has seen many, it keeps stored terms as one bit for each ordinal.</summary>
/// <param name="termCount">The size of the dictionary.</param>
internal sealed class NodeSet(long termCount)
{
    /// <summary>Clearing a set costs its capacity, so one that a long walk has grown is replaced instead.</summary>
    private const int LargestSetReused = 1024;

    /// <summary>About how many ordinals' bits can be allocated in the time of one hashing.</summary>
    private const int OrdinalsPerHash = 512;

    private readonly List<TermId> marked = [];
    private HashSet<TermId> hashed = [];
    private ulong[] bits = [];
    private long hashings;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(TermId node)
    {
        var word = node.Payload >> 6;
        if (word >= (ulong)bits.Length || node.IsInline)
        {
            return AddByHash(node);
        }

        var bit = 1UL << (int)node.Bits;
        if ((bits[word] & bit) != 0)
        {
            return false;
        }

        bits[word] |= bit;
        marked.Add(node);
        return true;
    }

    public void Clear()
    {
        foreach (var node in marked)
        {
            bits[node.Payload >> 6] = 0;
        }

        marked.Clear();
        hashed = hashed.Count > LargestSetReused ? [] : hashed;
        hashed.Clear();
    }

    private bool AddByHash(TermId node)
    {
        var isNew = hashed.Add(node);
        if (bits.Length == 0 && ++hashings > termCount / OrdinalsPerHash)
        {
            bits = new ulong[(termCount >> 6) + 1];
            (var all, hashed) = (hashed, []);
            foreach (var each in all)
            {
                Add(each);
            }
        }

        return isNew;
    }
}
