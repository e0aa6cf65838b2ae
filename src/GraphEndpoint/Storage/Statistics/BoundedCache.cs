namespace GraphEndpoint.Storage.Statistics;

/// <summary>Holds up to a fixed number of values that can be computed again. It is thread-safe, and takes no lock.</summary>
/// <param name="capacity">A power of two.</param>
internal sealed class BoundedCache(int capacity)
{
    /// <summary>A key may be in so many slots, so that a few with the same hash do not keep evicting each other.</summary>
    private const int Ways = 4;

    private Entry?[]? slots;
    private int turn;

    public object? Find(object key)
    {
        if (slots is not { } entries)
        {
            return null;
        }

        var hash = key.GetHashCode();
        for (var way = 0; way < Ways; way++)
        {
            if (entries[(hash + way) & (capacity - 1)] is { } entry && entry.Hash == hash && entry.Key.Equals(key))
            {
                return entry.Value;
            }
        }

        return null;
    }

    /// <summary>Returns the value. Of two threads that add at once, one may do so in vain.</summary>
    public T Add<T>(object key, T value)
        where T : class
    {
        var entries = slots ??= new Entry?[capacity];
        var hash = key.GetHashCode();
        var way = 0;
        while (way < Ways && entries[(hash + way) & (capacity - 1)] is not null)
        {
            way++;
        }

        Volatile.Write(ref entries[(hash + (way < Ways ? way : turn++ & (Ways - 1))) & (capacity - 1)], new(hash, key, value));
        return value;
    }

    private sealed record Entry(int Hash, object Key, object Value);
}
