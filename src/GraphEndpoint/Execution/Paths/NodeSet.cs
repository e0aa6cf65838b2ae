using System.Runtime.CompilerServices;
using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Paths;

/// <summary>The nodes that a search has reached. Once it has seen many, it keeps stored terms as one bit for each ordinal.</summary>
/// <param name="termCount">The size of the dictionary.</param>
internal sealed class NodeSet(long termCount)
{
    /// <summary>Clearing a set costs its capacity, so one that a long walk has grown is replaced instead.</summary>
    private const int LargestSetReused = 1024;

    private readonly List<TermId> marked = [];
    private HashSet<TermId> hashed = [];
    private StoredTermSet? stored;
    private long hashings;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(TermId node)
    {
        if (stored is null || !stored.CanHold(node))
        {
            return AddByHash(node);
        }

        if (!stored.Add(node))
        {
            return false;
        }

        marked.Add(node);
        return true;
    }

    public void Clear()
    {
        foreach (var node in marked)
        {
            stored!.ClearAround(node);
        }

        marked.Clear();
        hashed = hashed.Count > LargestSetReused ? [] : hashed;
        hashed.Clear();
    }

    private bool AddByHash(TermId node)
    {
        var isNew = hashed.Add(node);
        if (stored is null && ++hashings > termCount / StoredTermSet.OrdinalsPerHash)
        {
            stored = new(termCount);
            (var all, hashed) = (hashed, []);
            foreach (var each in all)
            {
                Add(each);
            }
        }

        return isNew;
    }
}
