namespace GraphEndpoint.Storage.Paths;

/// <summary>The reachability relations that queries on one line of states have asked for, each in its latest state. Thread-safe.</summary>
internal sealed class ReachabilityCache
{
    private const int MostEntries = 1024;
    private const int RequestsBetweenWeighings = 16;

    private static readonly long MostBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4;

    private readonly Dictionary<EdgeSet, (Reachability Relation, long LastUse)> entries = new(EdgeSet.ByDefinition);
    private long clock;

    public Reachability Of(EdgeSet edges, long termCount)
    {
        lock (entries)
        {
            var known = entries.GetValueOrDefault(edges).Relation;
            var relation = known is not null && known.Edges.HasSameRelationsAs(edges) ? known : new(edges, termCount, known?.Labelled);
            entries[edges] = (relation, ++clock);
            if (known is null && (entries.Count < RequestsBetweenWeighings || clock % RequestsBetweenWeighings == 0))
            {
                Trim();
            }

            return relation;
        }
    }

    /// <summary>Keeps the most recently used.</summary>
    private void Trim()
    {
        var (count, bytes) = (0, 0L);
        foreach (var (edges, entry) in entries.OrderByDescending(each => each.Value.LastUse).ToArray())
        {
            bytes += entry.Relation.Bytes;
            if (++count > MostEntries || bytes > MostBytes)
            {
                entries.Remove(edges);
            }
        }
    }
}
