using System.Diagnostics;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Writes;

/// <summary>What a one-triple commit costs on a loaded set and on an empty database, and how writers share flushes.</summary>
internal sealed class CommitBenchmark
{
    private const double MostRatio = 1.5;
    private const int WarmUpRounds = 5000;
    private const int Rounds = 5000;

    private static readonly int[] WriterCounts = [1, 8, 64];
    private static readonly TimeSpan ThroughputSpan = TimeSpan.FromSeconds(5);

    private readonly Triple[] sample;
    private int issued;

    private CommitBenchmark(Triple[] sample) => this.sample = sample;

    /// <summary>Prints the report, and says whether the median and the mean are both within 1.5 times.</summary>
    public static bool Run(BenchmarkSet set, Workshop workshop)
    {
        var benchmark = new CommitBenchmark(Triple.Sample(workshop.DataFile, 100_000, new Random(1)));
        var loaded = workshop.Copy().Serve();
        using var onLoaded = new Client(loaded);
        using var onEmpty = new Client(workshop.Empty().Serve());
        var before = onLoaded.CountTriples();

        Console.WriteLine($"## {set.Name}\n\nA one-triple commit over HTTP, {Rounds} times on each database, in ms.\n");
        benchmark.TimeInTurns([onEmpty, onLoaded], WarmUpRounds);
        var isMet = WriteCosts(set, benchmark.TimeInTurns([onEmpty, onLoaded], Rounds));
        RequireCount(onEmpty, benchmark.issued);

        Console.WriteLine($"\nOn {set.Name}, for {ThroughputSpan.TotalSeconds} s each:\n");
        WriteHeader("writers", "commits a second", "flushes per commit");
        Array.ForEach(WriterCounts, writers => benchmark.WriteThroughput(loaded, onLoaded, writers));
        RequireCount(onLoaded, before + benchmark.issued);
        WriteVerdict(isMet, $"a commit costs at most {MostRatio} times what it does on an empty database");
        return isMet;
    }

    private static void RequireCount(Client client, long expected)
    {
        if (client.CountTriples() is var found && found != expected)
        {
            throw new BenchmarkException($"The database has {found} triples instead of {expected}.");
        }
    }

    private static bool WriteCosts(BenchmarkSet set, List<double>[] times)
    {
        WriteHeader("", "empty", set.Name, "ratio");
        var median = WriteFigure("median", Averages.Median);
        var mean = WriteFigure("mean", Enumerable.Average);
        WriteFigure("99th percentile", values => values.Percentile(99));
        return median <= MostRatio && mean <= MostRatio;

        double WriteFigure(string name, Func<IEnumerable<double>, double> summarize)
        {
            var (empty, loaded) = (summarize(times[0]), summarize(times[1]));
            WriteRow(name, $"{empty:F3}", $"{loaded:F3}", Figure(loaded / empty));
            return loaded / empty;
        }
    }

    /// <summary>A subject and predicate of the set, which have to be looked up, and a new object, so that something changes.</summary>
    private string NextUpdate()
    {
        var number = Interlocked.Increment(ref issued);
        return $"INSERT DATA {{ {sample[number % sample.Length] with { Object = $"<urn:benchmark:{number}>" }} }}";
    }

    private List<double>[] TimeInTurns(Client[] clients, int rounds)
    {
        var times = Array.ConvertAll(clients, _ => new List<double>());
        for (var round = 0; round < rounds; round++)
        {
            var update = NextUpdate();
            for (var turn = 0; turn < clients.Length; turn++)
            {
                var index = (round + turn) % clients.Length;
                times[index].Add(clients[index].Update(update).TotalMilliseconds);
            }
        }

        return times;
    }

    private void WriteThroughput(Endpoint endpoint, Client observer, int writers)
    {
        var (issuedBefore, flushesBefore) = (issued, observer.Metric(MetricNames.Flushes));
        var clock = Stopwatch.StartNew();
        var running = Client.StartMany(endpoint, writers, (client, _) =>
        {
            while (clock.Elapsed < ThroughputSpan)
            {
                client.Update(NextUpdate());
            }
        });
        Task.WhenAll(running).GetAwaiter().GetResult();
        var (commits, seconds) = (issued - issuedBefore, clock.Elapsed.TotalSeconds);
        WriteRow($"{writers}", Figure(commits / seconds), Figure((observer.Metric(MetricNames.Flushes) - flushesBefore) / commits));
    }
}
