using GraphEndpoint.Planning;
using static System.FormattableString;

namespace GraphEndpoint.Explaining;

/// <summary>Estimates and counts in words, for the formats that people read.</summary>
internal static class Measures
{
    public static string Of(Step step, Analysis? analysis)
    {
        var rows = step.EstimatedRows;
        var estimate = rows < 1e15 ? Invariant($"est {rows:#,0.#}") : Invariant($"est {rows:0.#e0}");
        return analysis?.Profile.Of(step) is { } counts ? Invariant($"{estimate}, rows {counts.Rows:#,0}, {Of(counts.OwnTime)}") : estimate;
    }

    public static IEnumerable<string> Summary(Analysis analysis)
    {
        if (!analysis.IsComplete)
        {
            yield return "the run was stopped before its end; the counts are those up to then";
        }

        yield return Invariant($"result rows {analysis.Rows:#,0}");
        yield return Invariant($"memory held {analysis.PeakMemory / 1024.0:#,0} KB");
        yield return string.Join(", ", analysis.Times.Select(each => $"{each.Activity} {Of(each.Time)}"));
    }

    private static string Of(TimeSpan time) => Invariant($"{time.TotalMilliseconds:#,0.00} ms");
}
