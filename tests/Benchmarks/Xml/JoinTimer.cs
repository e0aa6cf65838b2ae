namespace GraphEndpoint.Benchmarks.Xml;

/// <summary>How an engine fared on a join, and its sorted answer unless there was a fault.</summary>
internal sealed record JoinResult(Timing Timing, List<string>? Values)
{
    /// <summary>A time-out counts as the limit. Any other fault has no time.</summary>
    public double? Milliseconds => Timing is { Fault: null } or { IsTimeOut: true } ? Timing.Median.TotalMilliseconds : null;
}

/// <summary>Times the joins in one session: a warm-up pass over all of them, and then a timed pass.</summary>
internal sealed class JoinTimer(IJoinSession session, TimeSpan limit)
{
    private const int MostRuns = 21;

    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TooSlowToRepeat = TimeSpan.FromSeconds(4);

    public JoinResult MeasureOnce(DescendantJoin join) => Run(join, leastRuns: 1, TimeSpan.Zero);

    public List<JoinResult> Measure(IReadOnlyList<DescendantJoin> joins)
    {
        var warmUps = joins.Select(join => Run(join, leastRuns: 1, Budget)).ToList();
        return [.. joins.Zip(warmUps, Measure)];
    }

    private JoinResult Measure(DescendantJoin join, JoinResult warmUp) => warmUp.Values is null || warmUp.Timing.Median > TooSlowToRepeat
        ? warmUp
        : Run(join, leastRuns: warmUp.Timing.Median > Slow ? 1 : 3, Budget);

    private JoinResult Run(DescendantJoin join, int leastRuns, TimeSpan budget)
    {
        try
        {
            var replies = new List<Reply>();
            var total = TimeSpan.Zero;
            while (replies.Count < leastRuns || (replies.Count < MostRuns && total < budget))
            {
                replies.Add(session.Ask(join, limit));
                total += replies[^1].Time;
            }

            var median = TimeSpan.FromMilliseconds(replies.Select(reply => reply.Time.TotalMilliseconds).Median());
            return new(new(replies[0].Time, median), [.. replies[^1].Values.Order(StringComparer.Ordinal)]);
        }
        catch (TimeoutException)
        {
            return new(Timing.TimeOut(limit), null);
        }
        catch (IOException failure)
        {
            return new(new(default, default, failure.Message), null);
        }
    }
}
