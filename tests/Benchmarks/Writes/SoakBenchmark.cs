using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Sockets;
using System.Text.Json;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Writes;

/// <summary>Many clients read and write at full speed, while the server's memory and folder are watched.</summary>
internal sealed class SoakBenchmark(Query[] queries, SoakGraph[] graphs, TimeSpan duration)
{
    private const int Clients = 64;
    private const int MostRows = 10_000;
    private const int Samples = 300;
    private const double MostGrowth = 1.2;

    private readonly ConcurrentDictionary<string, ConcurrentQueue<double>> times = [];
    private readonly ConcurrentQueue<string> errors = [];
    private readonly Stopwatch clock = new();

    /// <summary>Prints the report, and says whether there was no error and memory and folder stayed level.</summary>
    public static bool Run(BenchmarkSet set, Workshop workshop, TimeSpan duration)
    {
        var pool = Array.FindAll(Triple.Sample(workshop.DataFile, 100_000, new Random(1)), triple => triple.Object[0] == '<');
        Query[] queries = [.. set.Queries.Where(query => query.ExpectedRows <= MostRows)];
        if (queries.Length == 0)
        {
            throw new BenchmarkException($"The soak needs a query with at most {MostRows} rows.");
        }

        Console.WriteLine($"## {set.Name}\n\n{Clients} clients for {duration.TotalSeconds} s, with {queries.Length} of the queries.\n");
        var graphs = Enumerable.Range(0, Clients).Select(number => new SoakGraph(number, pool));
        return new SoakBenchmark(queries, [.. graphs], duration).Run(workshop.Copy());
    }

    /// <summary>Compares the last quarter of the run with the second. The first is warm-up.</summary>
    private static bool WriteLevel(string name, List<long> samples)
    {
        double[] quarters = [.. samples.Chunk(Samples / 4).Select(quarter => quarter.Average() / 1e6)];
        var growth = quarters[3] / quarters[1];
        WriteRow([name, .. quarters.Concat([samples.Max() / 1e6, growth]).Select(value => Figure(value))]);
        return growth <= MostGrowth;
    }

    private bool Run(GraphEndpointEngine engine)
    {
        var endpoint = engine.Serve();
        clock.Start();
        var running = Client.StartMany(endpoint, Clients, Work);
        var (memory, disk) = (new List<long>(), new List<long>());
        for (var sample = 1; sample <= Samples; sample++)
        {
            Thread.Sleep(TimeSpan.FromTicks(Math.Max(0, ((duration * sample / Samples) - clock.Elapsed).Ticks)));
            memory.Add(engine.ResidentBytes);
            disk.Add(engine.FolderBytes);
        }

        Task.WhenAll(running).GetAwaiter().GetResult();
        using var observer = new Client(endpoint);
        Array.ForEach(graphs, graph => Try("the last check", () => graph.Check(observer)));
        WriteTimes();

        Console.WriteLine($"\n{observer.Metric(MetricNames.Merges)} merges. Means over each quarter of the run, in MB:\n");
        WriteHeader("", "first", "second", "third", "last", "peak", "last over second");
        var isLevel = WriteLevel("resident memory", memory) & WriteLevel("folder", disk);
        WriteVerdict(errors.IsEmpty, $"no error ({errors.Count} seen)");
        errors.Distinct().Take(10).ToList().ForEach(error => Console.WriteLine($"- {error}"));
        WriteVerdict(isLevel, $"memory and folder grow at most {MostGrowth} times");
        return errors.IsEmpty && isLevel;
    }

    private void Work(Client client, int number)
    {
        var random = new Random(number);
        while (clock.Elapsed < duration)
        {
            var (kind, request) = random.Next(100) switch
            {
                < 50 => ("a query of the set", () => client.Run(queries[random.Next(queries.Length)])),
                < 60 => ("reading its own graph", () => graphs[number].Check(client)),
                < 70 => ("reading another's graph", () => graphs[random.Next(graphs.Length)].Check(client)),
                < 95 => ("an update", () => graphs[number].Update(client)),
                _ => ("a PUT to /store", (Action)(() => graphs[number].Put(client))),
            };
            var start = clock.Elapsed;
            if (!Try(kind, request))
            {
                return;
            }

            times.GetOrAdd(kind, _ => []).Enqueue((clock.Elapsed - start).TotalMilliseconds);
        }
    }

    private bool Try(string kind, Action request)
    {
        try
        {
            request();
            return true;
        }
        catch (Exception failure) when (failure is BenchmarkException or IOException or SocketException or JsonException)
        {
            errors.Enqueue($"{kind}: {failure.Message.ReplaceLineEndings(" ")}");
            return false;
        }
    }

    private void WriteTimes()
    {
        WriteHeader("request", "count", "median, ms", "99th percentile", "slowest");
        foreach (var (kind, each) in times.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            WriteRow(kind, $"{each.Count}", Figure(each.Median()), Figure(each.Percentile(99)), Figure(each.Max()));
        }
    }
}
