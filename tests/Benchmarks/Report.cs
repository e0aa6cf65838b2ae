using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks;

/// <summary>Prints one suite's measurements as Markdown. A ratio is another engine's figure over the first engine's.</summary>
internal sealed class Report(Outcome outcome, TimeSpan timeLimit)
{
    private readonly IReadOnlyList<Query> queries = outcome.Suite.Queries;
    private readonly List<Measurement> engines = outcome.Engines;

    public void Write(List<string> notes)
    {
        var size = outcome.Input is var (triples, reading) ? $"{triples:N0} triples, read in {Figure(reading.TotalSeconds)} s; " : "";
        Console.WriteLine($"## {outcome.Suite.Name}\n\n{size}{Environment.ProcessorCount} cores.\n");
        WriteHeader(["", .. engines.Select(engine => engine.Engine), .. RatioHeadings()]);
        if (outcome.Input is { } input)
        {
            WriteLoads(input);
        }

        WriteFigures("peak memory when serving, MiB", engine => Mebibytes(engine.ServingPeakBytes));
        WriteMeans();
        var right = engines.Select(engine => $"{engine.Timings.Count(run => run.Fault is null)}/{queries.Count}");
        WriteRow([outcome.Suite.IsCheckedByContent ? "without a fault" : "right row counts", .. right, .. RatioHeadings().Select(_ => "")]);
        Console.WriteLine();
        WriteQueries();
        Console.WriteLine();
        var faults = engines.SelectMany(engine => queries.Zip(engine.Timings)
            .Where(pair => pair.Second.Fault is not null)
            .Select(pair => $"{engine.Engine} fails {pair.First.Name}: {pair.Second.Fault}"));
        Console.WriteLine(string.Concat(notes.Concat(faults).Select(line => $"- {line}\n")));
    }

    private static double? GeometricMean(IEnumerable<TimeSpan> times) => times.Select(time => time.TotalMilliseconds).GeometricMean();

    private static double? Milliseconds(Timing timing, TimeSpan time) => timing.Fault is null ? time.TotalMilliseconds : null;

    private static IEnumerable<string> WithRatios(List<double?> values) =>
        values.Concat(values.Skip(1).Select(value => values[0] > 0 ? value / values[0] : null)).Select(Figure);

    private void WriteLoads(Input input)
    {
        WriteFigures("load, s", engine => engine.Load?.Time.TotalSeconds);
        WriteFigures("load over reading the file", engine => engine.Load?.Time / input.Reading);
        WriteFigures("peak memory when loading, MiB", engine => engine.Load is { } load ? Mebibytes(load.PeakResidentBytes) : null);
        WriteFigures("disk, bytes per triple", engine => (double?)engine.DiskBytes / input.Triples);
    }

    private void WriteMeans()
    {
        var common = Enumerable.Range(0, queries.Count)
            .Where(query => engines.TrueForAll(engine => engine.Timings[query].Fault is null))
            .ToList();
        IEnumerable<Timing> Common(Measurement engine) => common.Select(query => engine.Timings[query]);
        double? MeanOfMedians(Measurement engine) => GeometricMean(Common(engine).Select(run => run.Median));

        var scope = common.Count == queries.Count ? "" : $" (the {common.Count} that all answer)";
        WriteFigures($"geometric mean of first runs{scope}, ms", engine => GeometricMean(Common(engine).Select(run => run.First)));
        WriteFigures($"geometric mean of medians{scope}, ms", MeanOfMedians);
        WriteFigures($"sum of medians{scope}, ms", engine => Common(engine).Sum(run => run.Median.TotalMilliseconds));
        if (common.Count < queries.Count)
        {
            WriteFigures(
                $"geometric mean of medians (all {queries.Count}; a failure counts {timeLimit.TotalSeconds} s), ms",
                engine => GeometricMean(engine.Timings.Select(run => run.Fault is null ? run.Median : timeLimit)));
        }

        WriteFigures("a query that matches nothing, ms", engine => engine.Floor?.TotalMilliseconds);
        WriteFigures("geometric mean of medians over that", engine => MeanOfMedians(engine) / engine.Floor?.TotalMilliseconds);
    }

    private void WriteQueries()
    {
        var firstRuns = engines.Select(engine => $"{engine.Engine} first, ms");
        var medianRuns = engines.Select(engine => $"{engine.Engine} median, ms");
        WriteHeader(["query", "rows", .. firstRuns, .. medianRuns, .. RatioHeadings()]);
        foreach (var (index, query) in queries.Index())
        {
            var timings = engines.ConvertAll(engine => engine.Timings[index]);
            var first = timings.Select(timing => Figure(Milliseconds(timing, timing.First)));
            var medians = timings.ConvertAll(timing => Milliseconds(timing, timing.Median));
            WriteRow([query.Name, $"{query.ExpectedRows}", .. first, .. WithRatios(medians)]);
        }
    }

    private IEnumerable<string> RatioHeadings() => engines.Skip(1).Select(engine => $"{engine.Engine} ÷ {engines[0].Engine}");

    private void WriteFigures(string label, Converter<Measurement, double?> figure) =>
        WriteRow([label, .. WithRatios(engines.ConvertAll(figure))]);
}
