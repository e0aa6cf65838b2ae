using System.Globalization;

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
        var dataFolder = Directory.CreateDirectory(Path.Combine(workFolder, set.Name)).FullName;
        var dataFile = Path.Combine(dataFolder, "data.nt");
        if (!File.Exists(dataFile))
        {
            Console.Error.WriteLine($"{set.Name}: unpacking");
            set.UnpackTo(dataFile);
        }

        var measurements = engineNames.Select(name => Measure(set, name, dataFolder, dataFile)).ToList();
        new Report(set, CountLines(dataFile), measurements, Console.Out).Write();
        return measurements.Where(measurement => measurement.Engine == GraphEndpointEngine.Name)
            .All(measurement => measurement.Timings.TrueForAll(timing => timing.Fault is null));
    }

    private static long CountLines(string file) => LeadingNumber(ChildProcess.Run("wc", ".", "-l", file));

    private static long DiskBytes(string folder) => 1024 * LeadingNumber(ChildProcess.Run("du", folder, "-sk", "."));

    private static long LeadingNumber(string output) => long.Parse(output.Split(' ', '\t')[0], CultureInfo.InvariantCulture);

    private Measurement Measure(BenchmarkSet set, string name, string dataFolder, string dataFile)
    {
        var folder = Path.Combine(dataFolder, name);
        using IEngine engine = name switch
        {
            GraphEndpointEngine.Name => new GraphEndpointEngine(command, folder),
            VirtuosoEngine.Name => new VirtuosoEngine(folder, dataFolder),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };

        TimeSpan? load = null;
        if (!skipLoad)
        {
            Console.Error.WriteLine($"{set.Name}: loading into {name}");
            if (Directory.Exists(folder))
            {
                Directory.Delete(folder, recursive: true);
            }

            Directory.CreateDirectory(folder);

            // Reading the file brings it into the page cache, for every engine alike.
            CountLines(dataFile);
            load = engine.Load(dataFile);
        }
        else if (!Directory.Exists(folder))
        {
            throw new BenchmarkException($"{folder} holds no database; run once without --skip-load.");
        }

        var diskBytes = DiskBytes(folder);
        Console.Error.WriteLine($"{set.Name}: querying {name}");
        using var timer = new QueryTimer(engine, isPeer: name != GraphEndpointEngine.Name);
        var timings = timer.Measure(set.Queries);
        return new(name, load, diskBytes, engine.PeakResidentBytes, timings);
    }
}
