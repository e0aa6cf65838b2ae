using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Throughput;

/// <summary>How an engine fared on the explore mix.</summary>
/// <param name="Engine">The engine's name.</param>
/// <param name="PerSecond">Queries a second, of all clients together.</param>
/// <param name="MedianMs">The median time of a query.</param>
/// <param name="TailMs">The 99th percentile.</param>
/// <param name="ClientShare">The share of all cores that the clients used.</param>
/// <param name="Rows">The rows of each response, or -1 for an error. A DESCRIBE counts 1 if it says anything.</param>
internal sealed record Rate(string Engine, double PerSecond, double MedianMs, double TailMs, double ClientShare, long[] Rows)
{
    public int Errors => Rows.Count(rows => rows < 0);

    /// <summary>How many of the queries that both engines have answered differ in their number of rows.</summary>
    public int Differences(Rate other) => Rows.Zip(other.Rows).Count(pair => pair is ( >= 0, >= 0) && pair.First != pair.Second);
}

/// <summary>Queries a second with several clients, on the same sequence of queries for each engine.</summary>
internal sealed class ThroughputBenchmark(WorkFolder work, Records records, string[] engineNames)
{
    private const int Mixes = 2000;

    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(10);

    /// <summary>Whether we made no error, and agree with some peer on every row count.</summary>
    public static bool AreOurAnswersRight(List<Rate> rates) => rates.Find(rate => rate.Engine == GraphEndpointEngine.Name) is not { } ours
        || (ours.Errors == 0 && (rates.Count == 1 || rates.Exists(peer => peer != ours && ours.Differences(peer) == 0)));

    /// <summary>Measures, and prints the report.</summary>
    public List<Rate> Run()
    {
        var set = Suite.Read(Suite.Bsbm, []).Parts[0];
        var mix = new ExploreMix(set, work.Unpack(set));
        var (warmUp, timed) = (mix.Draw(Mixes, seed: 1), mix.Draw(Mixes, seed: 2));
        var rates = engineNames
            .Select(name => records.Take("throughput", name, timed.Take(100), () =>
                work.With(set, name, (engine, _) => Measure(name, engine.Serve(), warmUp, timed))))
            .ToList();
        Write(rates);
        return rates;
    }

    private static Rate Measure(string name, Endpoint endpoint, Query[] warmUp, Query[] timed)
    {
        Console.Error.WriteLine($"throughput: querying {name}");
        new ClientPool(endpoint, warmUp).Run(Duration);
        var pool = new ClientPool(endpoint, timed);
        var (elapsed, own) = pool.Run(Duration);
        var times = pool.Responses.Select(response => response.Elapsed.TotalMilliseconds).ToList();
        return new(
            name,
            times.Count / elapsed.TotalSeconds,
            times.Median(),
            times.Percentile(99),
            own / elapsed / Environment.ProcessorCount,
            [.. timed.Zip(pool.Responses, CountRows)]);
    }

    private static long CountRows(Query query, ClientPool.Response response) =>
        response.Status != 200 ? -1 : Math.Min(query.CountRows(response.Body.Span), query.IsDescribe ? 1 : long.MaxValue);

    private static void Write(List<Rate> rates)
    {
        Console.WriteLine($"## throughput\n\nThe explore mix on {Suite.Bsbm}, with {ClientPool.Clients} clients.\n");
        WriteHeader(["", .. rates.Select(rate => rate.Engine)]);
        WriteCells("queries a second", rate => Figure(rate.PerSecond));
        WriteCells("median, ms", rate => Figure(rate.MedianMs));
        WriteCells("99th percentile, ms", rate => Figure(rate.TailMs));
        WriteCells("the clients' share of the cores", rate => $"{rate.ClientShare:P0}");
        WriteCells("queries answered", rate => $"{rate.Rows.Length}");
        WriteCells("with an empty answer", rate => $"{rate.Rows.Count(rows => rows == 0)}");
        WriteCells("errors", rate => $"{rate.Errors}");
        WriteCells($"row counts unlike those of {rates[0].Engine}", rate => rate == rates[0] ? "–" : $"{rate.Differences(rates[0])}");
        Console.WriteLine();

        void WriteCells(string label, Func<Rate, string> cell) => WriteRow([label, .. rates.Select(cell)]);
    }
}
