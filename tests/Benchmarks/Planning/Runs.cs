using System.Diagnostics;
using GraphEndpoint.Execution;
using GraphEndpoint.Planning;

namespace GraphEndpoint.Benchmarks.Planning;

/// <summary>Runs plans in this process.</summary>
internal static class Runs
{
    private const int MostRuns = 200;

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(20);

    /// <summary>The shortest of as many runs as fit into a moment, and of at least two.</summary>
    public static TimeSpan Least(Action work)
    {
        var least = TimeSpan.MaxValue;
        var all = Stopwatch.StartNew();
        for (var run = 0; run < 2 || (run < MostRuns && all.Elapsed < Patience); run++)
        {
            var start = Stopwatch.GetTimestamp();
            work();
            least = Stopwatch.GetElapsedTime(start) is var time && time < least ? time : least;
        }

        return least;
    }

    public static long CountRows(Engine engine, QueryPlan plan)
    {
        using var result = engine.Execute(plan);
        return result.Rows.Sum(batch => (long)batch.Count);
    }
}
