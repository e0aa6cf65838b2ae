namespace GraphEndpoint;

/// <summary>Keeps recently used values up to a total weight. Any number of threads may use it.</summary>
/// <remarks>When the newer half is full, the older half is forgotten; a value that is used moves to the newer half.</remarks>
internal sealed class RecentCache<TKey, TValue>(long mostWeight)
    where TKey : notnull
    where TValue : class
{
    private readonly Lock access = new();
    private Dictionary<TKey, Entry> newer = [];
    private Dictionary<TKey, Entry> older = [];
    private long newerWeight;

    public TValue? Find(TKey key)
    {
        lock (access)
        {
            if (!newer.TryGetValue(key, out var entry) && older.Remove(key, out entry))
            {
                Keep(key, entry);
            }

            return entry?.Value;
        }
    }

    /// <summary>A value that would push out many others is not kept.</summary>
    public void Add(TKey key, TValue value, long weight)
    {
        if (weight <= mostWeight / 8)
        {
            lock (access)
            {
                Keep(key, new(value, weight));
            }
        }
    }

    private void Keep(TKey key, Entry entry)
    {
        if (newerWeight + entry.Weight > mostWeight / 2)
        {
            (older, newer, newerWeight) = (newer, [], 0);
        }

        newer[key] = entry;
        newerWeight += entry.Weight;
    }

    private sealed record Entry(TValue Value, long Weight);
}
