using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks;

/// <summary>What was measured of one engine on one set. The timings are in the order of the set's queries.</summary>
internal sealed record Measurement(string Engine, TimeSpan? Load, long DiskBytes, long PeakResidentBytes, List<Timing> Timings);

/// <summary>Prints one set's measurements as Markdown. A ratio is another engine's figure over the first engine's.</summary>
internal sealed class Report(BenchmarkSet set, long triples, List<Measurement> engines)
{
    public void Write()
    {
        Console.WriteLine($"## {set.Name}\n\n{triples:N0} triples; {Environment.ProcessorCount} cores.\n");
        WriteSummary();
        Console.WriteLine();
        WriteQueries();
        Console.WriteLine();
        foreach (var engine in engines)
        {
            foreach (var (query, timing) in set.Queries.Zip(engine.Timings).Where(pair => pair.Second.Fault is not null))
            {
                Console.WriteLine($"- {engine.Engine} fails {query.Name}: {timing.Fault}");
            }
        }
    }

    private static double? GeometricMean(IEnumerable<TimeSpan> times) => times.Select(time => time.TotalMilliseconds).GeometricMean();

    private static double? Milliseconds(Timing timing, TimeSpan time) => timing.Fault is null ? time.TotalMilliseconds : null;

    private void WriteSummary()
    {
        var common = Enumerable.Range(0, set.Queries.Count)
            .Where(query => engines.TrueForAll(engine => engine.Timings[query].Fault is null))
            .ToList();
        IEnumerable<Timing> Common(Measurement engine) => common.Select(query => engine.Timings[query]);

        WriteHeader(["", .. engines.Select(engine => engine.Engine), .. RatioHeadings()]);
        WriteFigures("load, s", engine => engine.Load?.TotalSeconds);
        WriteFigures("disk, bytes per triple", engine => (double)engine.DiskBytes / triples);
        WriteFigures("peak RSS, MiB", engine => engine.PeakResidentBytes / (1024.0 * 1024));
        var scope = common.Count == set.Queries.Count ? "" : $" (the {common.Count} that all answer)";
        WriteFigures(
            $"geometric mean of first runs{scope}, ms", engine => GeometricMean(Common(engine).Select(run => run.First)));
        WriteFigures($"geometric mean of medians{scope}, ms", engine => GeometricMean(Common(engine).Select(run => run.Median)));
        WriteFigures($"sum of medians{scope}, ms", engine => Common(engine).Sum(run => run.Median.TotalMilliseconds));
        if (common.Count < set.Queries.Count)
        {
            WriteFigures(
                $"geometric mean of medians (a failure counts {HttpConnection.TimeLimit.TotalSeconds} s), ms",
                engine => GeometricMean(engine.Timings.Select(run => run.Fault is null ? run.Median : HttpConnection.TimeLimit)));
        }

        var right = engines.Select(engine => $"{engine.Timings.Count(run => run.Fault is null)}/{set.Queries.Count}");
        WriteRow(["right row counts", .. right, .. RatioHeadings().Select(_ => "")]);
    }

    private void WriteQueries()
    {
        var firstRuns = engines.Select(engine => $"{engine.Engine} first, ms");
        var medianRuns = engines.Select(engine => $"{engine.Engine} median, ms");
        WriteHeader(["query", "rows", .. firstRuns, .. medianRuns, .. RatioHeadings()]);
        foreach (var (index, query) in set.Queries.Index())
        {
            var timings = engines.ConvertAll(engine => engine.Timings[index]);
            var first = timings.Select(timing => Figure(Milliseconds(timing, timing.First)));
            var medians = timings.ConvertAll(timing => Milliseconds(timing, timing.Median));
            WriteRow([query.Name, $"{query.ExpectedRows}", .. first, .. WithRatios(medians)]);
        }
    }

    private static IEnumerable<string> WithRatios(List<double?> values) =>
        values.Concat(values.Skip(1).Select(value => values[0] > 0 ? value / values[0] : null)).Select(Figure);

    private IEnumerable<string> RatioHeadings() => engines.Skip(1).Select(engine => $"{engine.Engine} ÷ {engines[0].Engine}");

    private void WriteFigures(string label, Converter<Measurement, double?> figure) =>
        WriteRow([label, .. WithRatios(engines.ConvertAll(figure))]);
}
