using System.Collections.Concurrent;
using System.Globalization;
using GraphEndpoint.Storage;

namespace GraphEndpoint.Server.Monitoring;

/// <summary>The responses of one route, by status.</summary>
internal sealed class StatusCounts
{
    private readonly long[] counts = new long[600];

    public IEnumerable<(int Status, long Count)> All => counts.Index().Where(entry => entry.Item > 0);

    public void Add(int status) => Interlocked.Increment(ref counts[status]);
}

/// <summary>What the requests have come to so far.</summary>
internal sealed class RequestCounts
{
    private readonly ConcurrentDictionary<string, StatusCounts> routes = new();
    private long added;
    private long removed;

    public long Added => Volatile.Read(ref added);

    public long Removed => Volatile.Read(ref removed);

    public IEnumerable<Sample> Responses =>
        from route in routes.OrderBy(route => route.Key, StringComparer.Ordinal)
        from entry in route.Value.All
        select new Sample(entry.Count, ("route", route.Key), ("status", entry.Status.ToString(CultureInfo.InvariantCulture)));

    public StatusCounts ForRoute(string name) => routes.GetOrAdd(name, _ => new());

    public void Add(CommitReport report)
    {
        Interlocked.Add(ref added, report.Added);
        Interlocked.Add(ref removed, report.Removed);
    }
}
