namespace GraphEndpoint.Planning.JoinOrdering;

/// <summary>The orders found for the joins of one database. Bounded and thread-safe: a race loses an entry at worst.</summary>
internal sealed class JoinOrderCache
{
    public const int Capacity = Buckets * Ways;

    private const int Buckets = 128;

    /// <summary>The entries of a bucket, which the orders of one structure for different counts share.</summary>
    private const int Ways = 8;

    private readonly Entry?[] entries = new Entry?[Capacity];
    private uint additions;

    /// <summary>How many orders it holds.</summary>
    public int Count => entries.Count(entry => entry is not null);

    public JoinOrder? Find(JoinShape shape)
    {
        foreach (ref var slot in BucketOf(shape))
        {
            if (Volatile.Read(ref slot) is { } entry && entry.Shape.IsLike(shape))
            {
                return entry.Order;
            }
        }

        return null;
    }

    public void Add(JoinShape shape, JoinOrder order)
    {
        var bucket = BucketOf(shape);
        var way = 0;
        while (way < Ways && bucket[way] is not null)
        {
            way++;
        }

        Volatile.Write(ref bucket[way < Ways ? way : (int)(Interlocked.Increment(ref additions) % Ways)], new(shape, order));
    }

    private Span<Entry?> BucketOf(JoinShape shape) => entries.AsSpan((shape.Hash & (Buckets - 1)) * Ways, Ways);

    private sealed record Entry(JoinShape Shape, JoinOrder Order);
}
