using System.Globalization;
using GraphEndpoint.Benchmarks.Writes;

namespace GraphEndpoint.Benchmarks;

/// <summary>Measures engines on a set, one after the other, in a working folder.</summary>
/// <param name="workFolder">Gets a folder for each set, which holds the unpacked data and a folder for each engine.</param>
/// <param name="command">The graph-endpoint executable.</param>
/// <param name="skipLoad">Whether to query the databases that an earlier run has left.</param>
internal sealed class Comparison(string workFolder, string command, bool skipLoad)
{
    public static readonly string[] EngineNames = [GraphEndpointEngine.Name, VirtuosoEngine.Name];

    /// <summary>Prints the report, and says whether all of our own answers were right.</summary>
    public bool Run(BenchmarkSet set, string[] engineNames)
    {
        var dataFile = Unpack(set);
        var measurements = engineNames.Select(name => Measure(set, name, dataFile)).ToList();
        new Report(set, CountLines(dataFile), measurements).Write();
        return measurements.Where(measurement => measurement.Engine == GraphEndpointEngine.Name)
            .All(measurement => measurement.Timings.TrueForAll(timing => timing.Fault is null));
    }

    /// <summary>Runs another benchmark on our own engine, with the set loaded.</summary>
    public bool Run(BenchmarkSet set, Func<IEngine, bool> benchmark)
    {
        using var engine = Create(set, GraphEndpointEngine.Name);
        Load(set, GraphEndpointEngine.Name, engine, Unpack(set));
        return benchmark(engine);
    }

    /// <summary>Runs a benchmark that writes, on copies of the loaded set.</summary>
    public bool RunOnCopies(BenchmarkSet set, Func<Workshop, bool> benchmark) => Run(set, _ =>
    {
        using var workshop = new Workshop(command, FolderOf(set, GraphEndpointEngine.Name), Unpack(set));
        return benchmark(workshop);
    });

    private static long CountLines(string file) => LeadingNumber(ChildProcess.Run("wc", ".", "-l", file));

    private static long DiskBytes(string folder) => 1024 * LeadingNumber(ChildProcess.Run("du", folder, "-sk", "."));

    private static long LeadingNumber(string output) => long.Parse(output.Split(' ', '\t')[0], CultureInfo.InvariantCulture);

    private string FolderOf(BenchmarkSet set, string name = "") => Path.Combine(workFolder, set.Name, name);

    private string Unpack(BenchmarkSet set)
    {
        var dataFile = Path.Combine(Directory.CreateDirectory(FolderOf(set)).FullName, "data.nt");
        if (!File.Exists(dataFile))
        {
            Console.Error.WriteLine($"{set.Name}: unpacking");
            set.UnpackTo(dataFile);
        }

        return dataFile;
    }

    private IEngine Create(BenchmarkSet set, string name) => name switch
    {
        GraphEndpointEngine.Name => new GraphEndpointEngine(command, FolderOf(set, name)),
        VirtuosoEngine.Name => new VirtuosoEngine(FolderOf(set, name), FolderOf(set)),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    private TimeSpan? Load(BenchmarkSet set, string name, IEngine engine, string dataFile)
    {
        var folder = FolderOf(set, name);
        if (skipLoad)
        {
            return Directory.Exists(folder)
                ? null
                : throw new BenchmarkException($"{folder} holds no database; run once without --skip-load.");
        }

        Console.Error.WriteLine($"{set.Name}: loading into {name}");
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        Directory.CreateDirectory(folder);

        // Reading the file brings it into the page cache, for every engine alike.
        CountLines(dataFile);
        return engine.Load(dataFile);
    }

    private Measurement Measure(BenchmarkSet set, string name, string dataFile)
    {
        using var engine = Create(set, name);
        var load = Load(set, name, engine, dataFile);
        var diskBytes = DiskBytes(FolderOf(set, name));
        Console.Error.WriteLine($"{set.Name}: querying {name}");
        using var timer = new QueryTimer(engine, isPeer: name != GraphEndpointEngine.Name);
        var timings = timer.Measure(set.Queries);
        return new(name, load, diskBytes, engine.PeakResidentBytes, timings);
    }
}
