using System.Diagnostics;
using System.Globalization;
using GraphEndpoint.Benchmarks.Peers;
using GraphEndpoint.Benchmarks.Writes;

namespace GraphEndpoint.Benchmarks;

/// <summary>Unpacks sets and loads them into engines, each once a run.</summary>
/// <param name="root">Gets a folder for each set, which holds the unpacked data and a folder for each engine.</param>
/// <param name="command">The graph-endpoint executable.</param>
/// <param name="skipLoad">Whether to query the databases that an earlier run has left.</param>
internal sealed class WorkFolder(string root, string command, bool skipLoad)
{
    private readonly Dictionary<string, Loading> loadings = [];

    public string Command => command;

    public static long CountLines(string file) => LeadingNumber(ChildProcess.Run("wc", ".", "-l", file));

    public static long DiskBytes(string folder) => 1024 * LeadingNumber(ChildProcess.Run("du", folder, "-sk", "."));

    public static void Empty(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        Directory.CreateDirectory(folder);
    }

    /// <summary>The least that any loader must do: the best of three reads of a file, so from the page cache.</summary>
    public static TimeSpan TimeReading(string file)
    {
        var buffer = new byte[1 << 18];
        return Enumerable.Range(0, 3).Min(_ =>
        {
            var clock = Stopwatch.StartNew();
            using var stream = File.OpenRead(file);
            while (stream.Read(buffer) > 0)
            {
                // Only the time matters.
            }

            return clock.Elapsed;
        });
    }

    public string PathOf(params string[] names) => Path.Combine([root, .. names]);

    public string Unpack(BenchmarkSet set)
    {
        var dataFile = Path.Combine(Directory.CreateDirectory(PathOf(set.Name)).FullName, "data.nt");
        if (!File.Exists(dataFile))
        {
            Console.Error.WriteLine($"{set.Name}: unpacking");
            set.UnpackTo(dataFile);
        }

        return dataFile;
    }

    /// <summary>Uses an engine that holds the set. The load's figures are null if an earlier run did it.</summary>
    public T With<T>(BenchmarkSet set, string name, Func<IEngine, Loading?, T> use)
    {
        using var engine = Create(set, name);
        return use(engine, Load(set, name, engine));
    }

    /// <summary>Runs a benchmark on our own engine, with the set loaded.</summary>
    public bool Run(BenchmarkSet set, Func<IEngine, bool> benchmark) =>
        With(set, GraphEndpointEngine.Name, (engine, _) => benchmark(engine));

    /// <summary>Runs a benchmark that opens the loaded set's database in this process.</summary>
    public bool RunOnFolder(BenchmarkSet set, Func<BenchmarkSet, string, bool> benchmark) =>
        Run(set, _ => benchmark(set, PathOf(set.Name, GraphEndpointEngine.Name, "db")));

    /// <summary>Runs a benchmark that writes, on copies of the loaded set.</summary>
    public bool RunOnCopies(BenchmarkSet set, Func<Workshop, bool> benchmark) => Run(set, _ =>
    {
        using var workshop = new Workshop(command, PathOf(set.Name, GraphEndpointEngine.Name), Unpack(set));
        return benchmark(workshop);
    });

    private static long LeadingNumber(string output) => long.Parse(output.Split(' ', '\t')[0], CultureInfo.InvariantCulture);

    private IEngine Create(BenchmarkSet set, string name) => name switch
    {
        GraphEndpointEngine.Name => new GraphEndpointEngine(command, PathOf(set.Name, name)),
        VirtuosoEngine.Name => new VirtuosoEngine(PathOf(set.Name, name), PathOf(set.Name)),
        JenaEngine.Name => new JenaEngine(PathOf(set.Name, name), PathOf("peers", name)),
        OxigraphEngine.Name => new OxigraphEngine(PathOf("peers", name)),
        DotNetRdfEngine.Name => new DotNetRdfEngine(PathOf("peers", name)),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    private Loading? Load(BenchmarkSet set, string name, IEngine engine)
    {
        var dataFile = Unpack(set);
        var folder = PathOf(set.Name, name);
        if (engine.IsInMemory)
        {
            Directory.CreateDirectory(folder);
            return Load(set, name, engine, dataFile);
        }

        if (skipLoad)
        {
            return Directory.Exists(folder)
                ? null
                : throw new BenchmarkException($"{folder} holds no database; run once without --skip-load.");
        }

        if (!loadings.TryGetValue(folder, out var loading))
        {
            Empty(folder);
            loadings[folder] = loading = Load(set, name, engine, dataFile);
        }

        return loading;
    }

    private static Loading Load(BenchmarkSet set, string name, IEngine engine, string dataFile)
    {
        Console.Error.WriteLine($"{set.Name}: loading into {name}");

        // Reading the file brings it into the page cache, for every engine alike.
        CountLines(dataFile);
        return engine.Load(dataFile);
    }
}
