using System.Diagnostics;
using GraphEndpoint.Benchmarks.Features;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Growth;

/// <summary>Loads ever more renamed copies of a WatDiv set through standard input, and queries each size.</summary>
internal sealed class GrowthBenchmark(WorkFolder work, BenchmarkSet set, int limitMebibytes)
{
    /// <summary>How much more a triple may cost than at the size before.</summary>
    private const double MostSlowdown = 1.5;

    /// <summary>These name a resource of the first copy, so their answers stay the same.</summary>
    private static readonly string[] Selective = ["L1", "L2", "S1", "S2", "F3", "F5"];

    /// <summary>These count over whole predicates, so their counts grow with the number of copies.</summary>
    private static readonly string[] Whole = ["count-distinct", "join-star", "join-chain", "join-many-to-many", "not-exists"];

    private readonly List<Query> queries =
    [
        .. set.Queries.Where(query => Selective.Contains(query.Name)),
        .. Suite.Read(Suite.Features, Whole).Queries,
    ];

    /// <summary>Prints the report, and says whether answers were right, time near linear and memory within the limit.</summary>
    public bool Run(int[] copyCounts)
    {
        if (!set.Name.StartsWith("watdiv", StringComparison.Ordinal) || copyCounts.Any(count => count is < 1 or > RenamedCopies.MostCopies))
        {
            throw new BenchmarkException($"growth takes a WatDiv set, and --copies from 1 to {RenamedCopies.MostCopies}.");
        }

        var sizes = copyCounts.Order().Select(Measure).ToList();
        Write(sizes);
        var faults = sizes.SelectMany(size => Faults(size, sizes[0])).ToList();
        faults.ForEach(fault => Console.WriteLine($"\nWRONG: {fault}"));
        var isLinear = sizes.Zip(sizes.Skip(1)).All(pair => pair.Second.NanosecondsEach <= MostSlowdown * pair.First.NanosecondsEach);
        if (sizes.Count > 1)
        {
            WriteVerdict(isLinear, $"loading a triple takes at most {MostSlowdown} times as long as at the size before");
        }

        var isWithinLimit = sizes.TrueForAll(size => Mebibytes(size.Load.PeakResidentBytes) <= limitMebibytes);
        WriteVerdict(isWithinLimit, $"loading stays within --memory-limit {limitMebibytes}MB");
        return faults is [] && isLinear && isWithinLimit;
    }

    private Size Measure(int copies)
    {
        var folder = Directory.CreateDirectory(work.PathOf(set.Name, $"growth-{Path.GetRandomFileName()}")).FullName;
        try
        {
            Console.Error.WriteLine($"growth: loading {copies} × {set.Name}");
            var data = new RenamedCopies(work.Unpack(set));
            var load = Load(folder, data.Take(copies));

            Console.Error.WriteLine($"growth: loaded in {Figure(load.Time.TotalSeconds)} s; querying");
            var counts = new Dictionary<Query, double[]>();
            using var engine = new GraphEndpointEngine(work.Command, folder);
            using var timer = new QueryTimer(engine, isPeer: false, HttpConnection.DefaultTimeLimit)
            {
                KeepAnswer = (query, response) => counts[query] = [.. new Answer(query, response).Numbers],
            };
            var timings = timer.Measure(queries);
            using var client = new Writes.Client(engine.Serve());
            return new(copies, client.CountTriples(), data.Triples * copies, load, WorkFolder.DiskBytes(folder), timings, counts);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private StreamedLoad Load(string folder, IEnumerable<ReadOnlyMemory<byte>> copies)
    {
        var before = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        string[] arguments = ["load", "--db", "db", "--memory-limit", $"{limitMebibytes}MB", "--format", "nt", "-"];
        using var loader = new ChildProcess(work.Command, folder, arguments, hasInput: true);
        try
        {
            using var input = loader.Input;
            foreach (var copy in copies)
            {
                input.Write(copy.Span);
                loader.SamplePeakResidentBytes();
            }
        }
        catch (IOException)
        {
            // The loader has ended, and its own message says why.
        }

        loader.WaitForSuccess();
        return new(clock.Elapsed, loader.SamplePeakResidentBytes(), loader.ProcessorTime, Environment.CpuUsage.TotalTime - before);
    }

    private IEnumerable<string> Faults(Size size, Size smallest)
    {
        if (size.Triples != size.TriplesSent)
        {
            yield return $"{size.Triples} triples were stored of {size.TriplesSent}";
        }

        foreach (var (query, timing) in queries.Zip(size.Timings))
        {
            if (timing.Fault is not null)
            {
                yield return $"{query.Name} on {size.Copies} copies: {timing.Fault}";
            }
            else if (Whole.Contains(query.Name) && smallest.Counts.TryGetValue(query, out var least)
                && !least.Select(count => count / smallest.Copies * size.Copies).SequenceEqual(size.Counts[query]))
            {
                yield return $"{query.Name} on {size.Copies} copies counts {string.Join(", ", size.Counts[query])}, out of proportion";
            }
        }
    }

    private void Write(List<Size> sizes)
    {
        Console.WriteLine($"## growth, copies of {set.Name}\n");
        WriteHeader(["triples", .. sizes.Select(size => $"{size.Triples:N0}")]);
        WriteFigures("load, s", size => size.Load.Time.TotalSeconds);
        WriteFigures("the generator's processor time, s", size => size.Load.GeneratorTime.TotalSeconds);
        WriteFigures("load, ns a triple", size => size.NanosecondsEach);
        WriteFigures("the loader's processor time, ns a triple", size => size.Load.LoaderTime.TotalNanoseconds / size.Triples);
        WriteFigures($"peak memory when loading, MiB (limit {limitMebibytes})", size => Mebibytes(size.Load.PeakResidentBytes));
        WriteFigures("disk, bytes a triple", size => (double)size.DiskBytes / size.Triples);
        foreach (var (index, query) in queries.Index())
        {
            WriteFigures($"{query.Name}, ms", size => size.Timings[index] is { Fault: null } run ? run.Median.TotalMilliseconds : null);
        }

        void WriteFigures(string label, Func<Size, double?> figure) => WriteRow([label, .. sizes.Select(figure).Select(Figure)]);
    }

    private sealed record StreamedLoad(TimeSpan Time, long PeakResidentBytes, TimeSpan LoaderTime, TimeSpan GeneratorTime);

    private sealed record Size(
        int Copies,
        long Triples,
        long TriplesSent,
        StreamedLoad Load,
        long DiskBytes,
        List<Timing> Timings,
        Dictionary<Query, double[]> Counts)
    {
        public double NanosecondsEach => Load.Time.TotalNanoseconds / Triples;
    }
}
