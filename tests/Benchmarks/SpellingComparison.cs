using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks;

/// <summary>Times the spellings of each query of a set beside each other, with rules on and off.</summary>
internal static class SpellingComparison
{
    private const double MostSpread = 1.5;
    private const string RulesOn = "";
    private const string RulesOff = "&rules=none";

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(1);

    /// <summary>Prints the report, and says whether all spellings ran within 1.5 times of one another.</summary>
    public static bool Run(BenchmarkSet set, IEngine engine)
    {
        var endpoint = engine.Serve();
        using var connection = new HttpConnection(endpoint.Port);
        foreach (var query in set.Queries)
        {
            TimeInTurns(query, Requests(query, RulesOn), connection, leastRounds: 1, WarmUp);
        }

        Console.WriteLine($"## {set.Name}\n\nMedians in ms. The spread is the slowest spelling over the fastest, with rules on.\n");
        WriteHeader(["query", .. Spellings.Names, "spread", "as given, rules off", "slowest, rules off", "gain on that"]);
        var rows = set.Queries.Select(query => WriteQuery(query, Medians(query, RulesOn), Medians(query, RulesOff))).ToList();
        Console.WriteLine($"\nLargest spread {Figure(rows.Max(row => row.Spread))}. Geometric mean of the gain from rules:");
        Console.WriteLine($"{Figure(rows.Select(row => row.GainAsGiven).GeometricMean())} as given, "
            + $"{Figure(rows.Select(row => row.Gain).GeometricMean())} on the slowest spelling; "
            + $"best {Figure(rows.Max(row => row.Gain))}.\n");
        return rows.TrueForAll(row => row.Spread <= MostSpread);

        byte[][] Requests(Query query, string rules) =>
            Array.ConvertAll(Spellings.Of(query.Text), text => connection.Post(query with { Text = text }, endpoint, rules));

        double[] Medians(Query query, string rules) => TimeInTurns(query, Requests(query, rules), connection, leastRounds: 5, Budget);
    }

    private static double[] TimeInTurns(Query query, byte[][] requests, HttpConnection connection, int leastRounds, TimeSpan budget)
    {
        return Turns.Medians([.. requests.Select(Func<TimeSpan> (request, index) => () => Time(request, index))], leastRounds, budget);

        TimeSpan Time(byte[] request, int index) => query.FaultOf(connection.Send(request), connection.Body, isPeer: false) is { } fault
            ? throw new BenchmarkException($"{query.Name}, {Spellings.Names[index]}: {fault}")
            : connection.Elapsed;
    }

    private static (double Spread, double GainAsGiven, double Gain) WriteQuery(Query query, double[] on, double[] off)
    {
        var slowest = Array.IndexOf(off, off.Max());
        var (spread, gain) = (on.Max() / on.Min(), off[slowest] / on[slowest]);
        WriteRow([query.Name, .. on.Concat([spread, off[0], off[slowest], gain]).Select(value => Figure(value))]);
        return (spread, off[0] / on[0], gain);
    }
}
