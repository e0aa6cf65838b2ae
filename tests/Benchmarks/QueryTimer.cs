using System.Net.Sockets;
using System.Text.Json;

namespace GraphEndpoint.Benchmarks;

/// <summary>How an engine fared on a query. With a fault, the times mean nothing.</summary>
internal sealed record Timing(TimeSpan First, TimeSpan Median, string? Fault = null);

/// <summary>Times queries on one engine: a warm-up pass over all of them, and then a timed pass.</summary>
/// <param name="engine">The engine, with its data loaded.</param>
/// <param name="isPeer">Whether the engine is someone else's, which may describe resources at greater length.</param>
internal sealed class QueryTimer(IEngine engine, bool isPeer) : IDisposable
{
    private static readonly Pass WarmUp = new(MinimumRuns: 1, MaximumRuns: 50, TimeSpan.FromSeconds(0.4));
    private static readonly Pass Timed = new(MinimumRuns: 3, MaximumRuns: 21, TimeSpan.FromSeconds(0.6));
    private static readonly Pass Once = new(MinimumRuns: 1, MaximumRuns: 1, TimeSpan.Zero);
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan TooSlowToRepeat = TimeSpan.FromSeconds(10);

    private HttpConnection? connection;

    public List<Timing> Measure(IReadOnlyList<Query> queries)
    {
        var warmUps = queries.Select(query => Run(query, WarmUp)).ToList();
        return [.. queries.Zip(warmUps, Measure)];
    }

    public void Dispose() => connection?.Dispose();

    private Timing Measure(Query query, Timing warmUp) => warmUp.Fault is not null || warmUp.First > TooSlowToRepeat
        ? warmUp
        : Run(query, warmUp.First > Slow ? Once : Timed) with { First = warmUp.First };

    private Timing Run(Query query, Pass pass)
    {
        var endpoint = engine.Serve();
        try
        {
            connection ??= new HttpConnection(endpoint.Port);
            var request = connection.Post(query, endpoint);
            var times = new List<TimeSpan>();
            var total = TimeSpan.Zero;
            while (times.Count < pass.MinimumRuns || (times.Count < pass.MaximumRuns && total < pass.Budget))
            {
                if (query.FaultOf(connection.Send(request), connection.Body, isPeer) is { } fault)
                {
                    return new(default, default, fault);
                }

                times.Add(connection.Elapsed);
                total += connection.Elapsed;
            }

            return new(times[0], TimeSpan.FromMilliseconds(times.Select(time => time.TotalMilliseconds).Median()));
        }
        catch (Exception failure) when (failure is IOException or SocketException or JsonException)
        {
            // The query may still be running, and would slow the next ones down.
            Dispose();
            connection = null;
            engine.Stop();
            return new(default, default, failure.Message);
        }
    }

    private sealed record Pass(int MinimumRuns, int MaximumRuns, TimeSpan Budget);
}
