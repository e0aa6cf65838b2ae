using GraphEndpoint.Benchmarks.Features;

namespace GraphEndpoint.Benchmarks;

/// <summary>What was measured of one engine on one suite.</summary>
/// <param name="Engine">The engine's name.</param>
/// <param name="Load">Null if an earlier run has loaded.</param>
/// <param name="DiskBytes">Null for an engine in memory.</param>
/// <param name="ServingPeakBytes">The most memory that its server had resident.</param>
/// <param name="Floor">The median time of a query that matches nothing.</param>
/// <param name="Timings">In the order of the suite's queries.</param>
internal sealed record Measurement(
    string Engine, Loading? Load, long? DiskBytes, long ServingPeakBytes, TimeSpan? Floor, List<Timing> Timings);

/// <summary>The size of a set's data, and how long it takes just to read it.</summary>
internal sealed record Input(long Triples, TimeSpan Reading);

/// <summary>The engines' measurements on a suite. A suite on several sets has no one input.</summary>
internal sealed record Outcome(Suite Suite, Input? Input, List<Measurement> Engines)
{
    public bool AreOurAnswersRight => Of(GraphEndpointEngine.Name)?.Timings.TrueForAll(timing => timing.Fault is null) ?? true;

    public Measurement? Of(string engine) => Engines.Find(measurement => measurement.Engine == engine);
}

/// <summary>Measures engines on a suite, one after the other.</summary>
internal sealed class Comparison(WorkFolder work, Records records, string[] engineNames, TimeSpan timeLimit)
{
    private readonly AnswerCheck answers = new(work.PathOf("answers"));

    /// <summary>Measures, and prints the report.</summary>
    public Outcome Run(Suite suite)
    {
        var engines = engineNames.Select(name => records.Take(suite.Name, name, suite.Queries, () => Measure(suite, name))).ToList();
        var notes = suite.IsCheckedByContent ? answers.Judge(suite.Queries, engines) : [];
        var outcome = new Outcome(suite, suite.Name == Suite.Features ? null : InputOf(suite.Parts[0]), engines);
        new Report(outcome, timeLimit).Write(notes);
        return outcome;
    }

    private Input InputOf(BenchmarkSet set) => new(WorkFolder.CountLines(work.Unpack(set)), WorkFolder.TimeReading(work.Unpack(set)));

    private Measurement Measure(Suite suite, string name)
    {
        var parts = suite.Parts.Select(set => work.With(set, name, (engine, load) => Measure(suite, set, name, engine, load))).ToList();
        return parts[0] with
        {
            ServingPeakBytes = parts.Max(part => part.ServingPeakBytes),
            Timings = [.. parts.SelectMany(part => part.Timings)],
        };
    }

    private Measurement Measure(Suite suite, BenchmarkSet set, string name, IEngine engine, Loading? load)
    {
        var folder = work.PathOf(set.Name, name);
        var isPeer = name != GraphEndpointEngine.Name;
        long? diskBytes = engine.IsInMemory ? null : WorkFolder.DiskBytes(folder);
        Console.Error.WriteLine($"{suite.Name}: querying {name}{(suite.Name == set.Name ? "" : $" on {set.Name}")}");
        using var timer = new QueryTimer(engine, isPeer, timeLimit)
        {
            TimeOuts = isPeer ? new(folder) : null,
            KeepAnswer = suite.IsCheckedByContent ? (query, response) => answers.Keep(name, query, response) : null,
        };
        var timings = timer.Measure(set.Queries);
        var peak = engine.PeakResidentBytes;
        return new(name, load, diskBytes, peak, timer.MeasureFloor(), timings);
    }
}
