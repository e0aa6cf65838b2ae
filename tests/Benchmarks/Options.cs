using System.CommandLine;

namespace GraphEndpoint.Benchmarks;

/// <summary>The arguments of the command line, and what they stand for.</summary>
internal static class Options
{
    public static readonly Argument<string[]> Sets = new("set")
    {
        Description = $"Sets to measure, such as {Suite.WatDiv} or {Suite.Features}",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public static readonly Option<string> EngineList = new("--engines")
    {
        Description = $"Some of {string.Join(',', Engines.Names)}; ratios are to the first",
        DefaultValueFactory = _ => string.Join(',', Targets.EngineNames),
    };

    public static readonly Option<ushort> TimeLimit = new("--time-limit")
    {
        Description = "Seconds that one answer may take",
        DefaultValueFactory = _ => (ushort)HttpConnection.DefaultTimeLimit.TotalSeconds,
    };

    public static readonly Option<string> Copies = new("--copies")
    {
        Description = "How many copies to load, separated by commas",
        DefaultValueFactory = _ => "1,10,100",
    };

    public static readonly Option<ushort> LoadMemory = new("--load-memory")
    {
        Description = "The loader's --memory-limit, in MiB",
        DefaultValueFactory = _ => (ushort)Markdown.Mebibytes(GraphEndpointEngine.LoadLimitBytes),
    };

    public static readonly Option<int> Elements = new("--elements")
    {
        Description = "The size of the generated document",
        DefaultValueFactory = _ => 5_000_000,
    };

    public static readonly Option<ushort> JoinTimeLimit = new("--time-limit")
    {
        Description = "Seconds that one answer may take",
        DefaultValueFactory = _ => 15,
    };

    public static readonly Option<string> Queries = new("--queries") { Description = "Only these queries, separated by commas" };
    public static readonly Option<string> Work = new("--work") { Description = "Keep the data, the databases and the figures here" };
    public static readonly Option<bool> SkipLoad = new("--skip-load") { Description = "Query the databases kept in --work" };
    public static readonly Option<string> Reuse = new("--reuse") { Description = "Take these engines' figures from --work if it has them" };
    public static readonly Option<string> Executable = new("--command") { Description = "Another graph-endpoint executable" };
    public static readonly Option<ushort> Seconds = new("--seconds") { Description = "How long to run", DefaultValueFactory = _ => 300 };

    public static string[] ChosenEngines(this ParseResult parsed)
    {
        var engines = parsed.Items(EngineList);
        Engines.Check(engines);
        return engines;
    }

    public static string[] ChosenQueries(this ParseResult parsed) => parsed.Items(Queries);

    public static List<Suite> ChosenSuites(this ParseResult parsed)
    {
        var queries = parsed.ChosenQueries();
        var names = parsed.GetValue(Sets) is [_, ..] given ? given : throw new BenchmarkException("Name a set, such as watdiv-1m.");
        var suites = names.Select(name => Suite.Read(name, queries)).ToList();
        return queries.Except(suites.SelectMany(suite => suite.Queries).Select(query => query.Name)).FirstOrDefault() is { } unknown
            ? throw new BenchmarkException($"There is no query '{unknown}' in these sets.")
            : suites;
    }

    public static TimeSpan ChosenTimeLimit(this ParseResult parsed) => parsed.GetValue(TimeLimit) is > 0 and var seconds
        ? TimeSpan.FromSeconds(seconds)
        : throw new BenchmarkException("--time-limit must be at least 1.");

    public static int[] ChosenCopies(this ParseResult parsed) => Array.ConvertAll(
        parsed.Items(Copies),
        item => int.TryParse(item, out var count) ? count : throw new BenchmarkException($"--copies takes numbers, not '{item}'."));

    public static Records ChosenRecords(this ParseResult parsed, WorkFolder work) => parsed.Items(Reuse).Except(Engines.Names).Any()
        ? throw new BenchmarkException($"--reuse takes some of {string.Join(',', Engines.Names)}.")
        : new(work.PathOf("figures"), parsed.Items(Reuse));

    private static string[] Items(this ParseResult parsed, Option<string> list) =>
        parsed.GetValue(list)?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [];
}
