using System.CommandLine;
using System.Reflection;
using GraphEndpoint.Benchmarks.Writes;

namespace GraphEndpoint.Benchmarks;

internal static class Program
{
    private static readonly Argument<string[]> Sets = new("set")
    {
        Description = "Sets to measure, such as watdiv-10m",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static readonly Option<string> Engines = new("--engines")
    {
        Description = "Engines, separated by commas; ratios are to the first",
        DefaultValueFactory = _ => string.Join(',', Comparison.EngineNames),
    };

    private static readonly Option<string> Queries = new("--queries") { Description = "Only these queries, separated by commas" };
    private static readonly Option<string> Work = new("--work") { Description = "Keep the unpacked data and the databases here" };
    private static readonly Option<bool> SkipLoad = new("--skip-load") { Description = "Query the databases kept in --work" };
    private static readonly Option<string> Executable = new("--command") { Description = "Another graph-endpoint executable" };
    private static readonly Option<ushort> Seconds = new("--seconds") { Description = "How long to run", DefaultValueFactory = _ => 300 };

    /// <summary>We run from tests/Benchmarks/bin/CONFIGURATION/FRAMEWORK.</summary>
    private static readonly string Repository = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../.."));

    private static readonly string SharedFolder =
        Environment.GetEnvironmentVariable("GRAPH_ENDPOINT_SUITES") ?? Path.Combine(Repository, "..", "shared");

    private static int Main(string[] arguments)
    {
        var root = new RootCommand("Loads and queries benchmark sets with graph-endpoint and its peers, and prints Markdown.")
        {
            Sets, Engines, Queries, Work, SkipLoad, Executable,
        };
        root.SetAction(parsed =>
        {
            var engines = ChosenEngines(parsed);
            return RunOnSets(parsed, (comparison, set) => comparison.Run(set, engines));
        });
        root.Add(OnOurEngine("spellings", "Times equivalent spellings of each query, with rules on and off.", SpellingComparison.Run));
        root.Add(OnCopies("commits", "Times one-triple commits on a set and on an empty database.", _ => CommitBenchmark.Run));
        root.Add(OnCopies("changes", "Times the queries before and after 100,000 scattered changes.", _ => ChangeBenchmark.Run));

        var soak = OnCopies("soak", "Lets 64 clients read and write, and watches memory and disk.", parsed =>
            (set, workshop) => SoakBenchmark.Run(set, workshop, TimeSpan.FromSeconds(parsed.GetValue(Seconds))));
        soak.Add(Seconds);
        root.Add(soak);

        var rewriting = new Command("rewriting", "Times parsing and rewriting of the real queries.");
        rewriting.SetAction(_ => RewriteTimer.Run(Path.Combine(SharedFolder, "suites", "real-queries", "queries.jsonl")));
        root.Add(rewriting);

        var parsed = root.Parse(arguments);
        try
        {
            var status = parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
            return parsed.Errors.Count > 0 ? 2 : status;
        }
        catch (BenchmarkException failure)
        {
            Console.Error.WriteLine(failure.Message);
            return 1;
        }
    }

    private static Command OnOurEngine(string name, string description, Func<BenchmarkSet, IEngine, bool> benchmark)
    {
        var command = new Command(name, description) { Sets, Queries, Work, SkipLoad, Executable };
        command.SetAction(parsed => RunOnSets(parsed, (comparison, set) => comparison.Run(set, engine => benchmark(set, engine))));
        return command;
    }

    private static Command OnCopies(string name, string description, Func<ParseResult, Func<BenchmarkSet, Workshop, bool>> benchmark)
    {
        var command = new Command(name, description) { Sets, Queries, Work, SkipLoad, Executable };
        command.SetAction(parsed =>
            RunOnSets(parsed, (comparison, set) => comparison.RunOnCopies(set, workshop => benchmark(parsed)(set, workshop))));
        return command;
    }

    private static int RunOnSets(ParseResult parsed, Func<Comparison, BenchmarkSet, bool> run)
    {
        var sets = ChosenSets(parsed);
        var command = Path.GetFullPath(parsed.GetValue(Executable) ?? BuiltCommand());
        var kept = parsed.GetValue(Work);
        if (kept is null && parsed.GetValue(SkipLoad))
        {
            throw new BenchmarkException("--skip-load needs the --work folder of an earlier run.");
        }

        var work = kept ?? Directory.CreateTempSubdirectory("graph-endpoint-bench-").FullName;
        void CleanUp()
        {
            if (kept is null)
            {
                Directory.Delete(work, recursive: true);
            }
        }

        Console.CancelKeyPress += (_, _) => CleanUp();
        try
        {
            var comparison = new Comparison(Path.GetFullPath(work), command, parsed.GetValue(SkipLoad));
            return sets.ConvertAll(set => run(comparison, set)).Contains(false) ? 1 : 0;
        }
        finally
        {
            CleanUp();
        }
    }

    private static string[] Items(string? list) => list?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static string[] ChosenEngines(ParseResult parsed)
    {
        var engines = Items(parsed.GetValue(Engines));
        if (engines.Length == 0 || engines.Except(Comparison.EngineNames).Any())
        {
            throw new BenchmarkException($"--engines takes some of {string.Join(',', Comparison.EngineNames)}.");
        }

        if (engines.Contains(VirtuosoEngine.Name))
        {
            VirtuosoEngine.CheckInstalled();
        }

        return engines;
    }

    private static List<BenchmarkSet> ChosenSets(ParseResult parsed)
    {
        var folder = Path.GetFullPath(Path.Combine(SharedFolder, "bench"));
        var queries = Items(parsed.GetValue(Queries));
        var names = parsed.GetValue(Sets) is [_, ..] given ? given : throw new BenchmarkException("Name a set, such as watdiv-1m.");
        var sets = names.Select(name => BenchmarkSet.Read(folder, name, queries)).ToList();
        return queries.Except(sets.SelectMany(set => set.Queries).Select(query => query.Name)).FirstOrDefault() is { } unknown
            ? throw new BenchmarkException($"There is no query '{unknown}' in these sets.")
            : sets;
    }

    /// <summary>The command that was built along with this program.</summary>
    private static string BuiltCommand()
    {
        if (typeof(Program).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()?.Configuration != "Release")
        {
            throw new BenchmarkException("Only a Release build is worth measuring: pass -c Release to dotnet run.");
        }

        var framework = new DirectoryInfo(AppContext.BaseDirectory).Name;
        return Path.Combine(Repository, "src", "GraphEndpoint.Cli", "bin", "Release", framework, GraphEndpointEngine.Name);
    }
}
