using System.Diagnostics;
using GraphEndpoint.Execution;
using GraphEndpoint.Planning;

namespace GraphEndpoint.Benchmarks.Planning;

/// <summary>Runs plans in this process.</summary>
internal static class Runs
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(20);

    /// <summary>The shortest of as many runs as fit into a moment, within bounds.</summary>
    public static TimeSpan Least(Action work, int fewestRuns = 3, int mostRuns = 200)
    {
        var least = TimeSpan.MaxValue;
        var all = Stopwatch.StartNew();
        for (var run = 0; run < fewestRuns || (run < mostRuns && all.Elapsed < Patience); run++)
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
