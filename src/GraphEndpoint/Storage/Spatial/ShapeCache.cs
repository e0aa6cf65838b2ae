using System.Collections.Concurrent;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Parsed shapes by id, up to a number of bytes. Thread-safe; finding a recent one takes no lock.</summary>
/// <remarks>When the recent shapes fill half the room they become the older ones, which stay only if they are used again.</remarks>
internal sealed class ShapeCache(long capacity)
{
    private readonly Lock adding = new();
    private volatile ConcurrentDictionary<TermId, Shape>? recent;
    private volatile ConcurrentDictionary<TermId, Shape>? older;
    private long recentBytes;

    public ShapeCache()
        : this(Math.Min(512L << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8))
    {
    }

    public Shape? Find(TermId id)
    {
        if (recent is { } first && first.TryGetValue(id, out var shape))
        {
            return shape;
        }

        return older is { } second && second.TryGetValue(id, out shape) ? Add(id, shape) : null;
    }

    /// <summary>Returns the shape, or the one that another thread has added meanwhile.</summary>
    public Shape Add(TermId id, Shape shape)
    {
        lock (adding)
        {
            if (recent is not null && recent.TryGetValue(id, out var known))
            {
                return known;
            }

            var size = shape.SizeInBytes;
            if (recent is null || recentBytes + size > capacity / 2)
            {
                older = recent;
                (recent, recentBytes) = (new(concurrencyLevel: 1, capacity: 31), 0);
            }

            recentBytes += size;
            return recent[id] = shape;
        }
    }
}
