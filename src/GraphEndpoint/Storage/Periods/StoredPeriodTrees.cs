using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>The R-trees of a generation's stored periods, each packed when first asked for. Thread-safe.</summary>
internal sealed class StoredPeriodTrees
{
    private static readonly long MostBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8;

    private readonly Dictionary<(TermId, TermId), (PackedPeriodTree Tree, long LastUse)> trees = [];
    private readonly CancellableLock packing = new();
    private long clock;

    /// <summary>For relations without changes.</summary>
    public PackedPeriodTree Of(PeriodRelations stored, CancellationToken cancellation)
    {
        if (Find(stored) is { } known)
        {
            return known;
        }

        using (packing.Enter(cancellation))
        {
            return Find(stored) ?? Pack(stored, cancellation);
        }
    }

    private PackedPeriodTree? Find(PeriodRelations stored)
    {
        lock (trees)
        {
            return trees.TryGetValue(stored.Predicates, out var found) ? (trees[stored.Predicates] = (found.Tree, ++clock)).Tree : null;
        }
    }

    private PackedPeriodTree Pack(PeriodRelations stored, CancellationToken cancellation)
    {
        var entries = new List<PeriodEntry>((int)stored.Subjects);
        entries.AddRange(stored.Open().ReadAll(cancellation));
        var tree = new PackedPeriodTree(CollectionsMarshal.AsSpan(entries), cancellation);
        lock (trees)
        {
            trees[stored.Predicates] = (tree, ++clock);
            while (trees.Count > 1 && trees.Values.Sum(each => each.Tree.Bytes) > MostBytes)
            {
                trees.Remove(trees.MinBy(each => each.Value.LastUse).Key);
            }
        }

        return tree;
    }
}
