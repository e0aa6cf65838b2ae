using System.Net.Sockets;
using System.Text.Json;

namespace GraphEndpoint.Benchmarks;

/// <summary>How an engine fared on a query. After a time-out the times are the limit; after another fault they mean nothing.</summary>
internal sealed record Timing(TimeSpan First, TimeSpan Median, string? Fault = null, bool IsTimeOut = false)
{
    public static Timing TimeOut(TimeSpan limit) => new(limit, limit, $"no answer within {limit.TotalSeconds} s", IsTimeOut: true);
}

/// <summary>Times queries on one engine: a warm-up pass over all of them, and then a timed pass.</summary>
/// <param name="engine">The engine, with its data loaded.</param>
/// <param name="isPeer">Whether the engine is someone else's, which may describe resources at greater length.</param>
/// <param name="timeLimit">How long one answer may take.</param>
internal sealed class QueryTimer(IEngine engine, bool isPeer, TimeSpan timeLimit) : IDisposable
{
    private static readonly Pass WarmUp = new(MinimumRuns: 1, MaximumRuns: 50, TimeSpan.FromSeconds(0.4));
    private static readonly Pass Timed = new(MinimumRuns: 3, MaximumRuns: 21, TimeSpan.FromSeconds(0.6));
    private static readonly Pass Once = new(MinimumRuns: 1, MaximumRuns: 1, TimeSpan.Zero);
    private static readonly Pass Many = new(MinimumRuns: 3, MaximumRuns: 1001, TimeSpan.FromSeconds(0.5));
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan TooSlowToRepeat = TimeSpan.FromSeconds(10);

    private HttpConnection? connection;

    public TimeOuts? TimeOuts { get; init; }

    /// <summary>Is handed the last response of each pass, if it has the right number of rows.</summary>
    public Action<Query, ReadOnlySpan<byte>>? KeepAnswer { get; init; }

    public List<Timing> Measure(IReadOnlyList<Query> queries)
    {
        var warmUps = queries.Select(query => Run(query, WarmUp)).ToList();
        return [.. queries.Zip(warmUps, Measure)];
    }

    public TimeSpan? MeasureFloor() => Run(Query.MatchingNothing, Many) is { Fault: null } timing ? timing.Median : null;

    public void Dispose() => connection?.Dispose();

    private Timing Measure(Query query, Timing warmUp) => warmUp.Fault is not null || warmUp.First > TooSlowToRepeat
        ? warmUp
        : Run(query, warmUp.First > Slow ? Once : Timed) with { First = warmUp.First };

    private Timing Run(Query query, Pass pass)
    {
        if (TimeOuts?.Exceeded(query) is { } exceeded && exceeded >= timeLimit)
        {
            return Timing.TimeOut(exceeded);
        }

        try
        {
            return Repeat(query, pass, engine.Serve());
        }
        catch (Exception failure) when (failure is IOException or SocketException or JsonException)
        {
            // The query may still be running, and would slow the next ones down.
            Dispose();
            connection = null;
            engine.Stop();
            if (!HttpConnection.IsTimeOut(failure))
            {
                return new(default, default, failure.Message);
            }

            TimeOuts?.Add(query, timeLimit);
            return Timing.TimeOut(timeLimit);
        }
    }

    private Timing Repeat(Query query, Pass pass, Endpoint endpoint)
    {
        connection ??= new HttpConnection(endpoint.Port, timeLimit);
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

        KeepAnswer?.Invoke(query, connection.Body);
        return new(times[0], TimeSpan.FromMilliseconds(times.Select(time => time.TotalMilliseconds).Median()));
    }

    private sealed record Pass(int MinimumRuns, int MaximumRuns, TimeSpan Budget);
}
