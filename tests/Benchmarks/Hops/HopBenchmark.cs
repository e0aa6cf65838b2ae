using System.Diagnostics;
using GraphEndpoint.Benchmarks.Planning;
using GraphEndpoint.Formats;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.Terms;
using GraphEndpoint.Verification;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Hops;

/// <summary>
/// Sets the best case of pruning by hop distance against our plan on the whole graph. The ball is searched in arrays that are
/// ready, and its statements get a database of their own, whose loading is timed apart. Plans are cached and results read as ids.
/// </summary>
internal sealed class HopBenchmark(GraphDatabase whole)
{
    private const string SetName = "watdiv-1m";
    private const int Rounds = 15;

    private readonly UndirectedGraph graph = new(whole);

    /// <summary>False if pruning changes an answer.</summary>
    public static bool Run()
    {
        var set = BenchmarkSet.Read(Path.Combine(Places.Shared, "bench"), SetName);
        var queries = set.Queries.Select(query => (query.Name, query.Text));
        return Run(TermsOfOffice.Name, TermsOfOffice.Read(), TermsOfOffice.Queries)
            & Run(set.Name, RdfSource.FromFile(Path.Combine(set.Folder, "data.nt.xz")), queries);
    }

    private static bool Run(string name, RdfSource data, IEnumerable<(string Name, string Text)> queries)
    {
        using var whole = GraphDatabase.CreateTemporary();
        whole.Load([data]);
        var benchmark = new HopBenchmark(whole);
        Console.WriteLine($"## {name}: {benchmark.graph.NodeCount:N0} nodes, {benchmark.graph.StatementCount:N0} statements\n");
        WriteHeader(
            "query", "rows", "radii", "nodes %", "statements %", "loading the ball ms",
            "search µs", "on the ball µs", "on the whole µs", "(search + ball) ÷ whole");

        var agree = true;
        var unbounded = new List<string>();
        foreach (var query in queries)
        {
            if (HopBounds.Of(SparqlParser.Parse(query.Text)) is [_, ..] balls)
            {
                agree &= benchmark.Measure(query.Name, query.Text, balls);
            }
            else
            {
                unbounded.Add(query.Name);
            }
        }

        Console.WriteLine($"\nNo constant bounds all variables of: {string.Join(", ", unbounded.DefaultIfEmpty("none"))}.\n");
        return agree;
    }

    private static Answer AnswerOf(GraphDatabase database, string query)
    {
        using var result = database.Query(query);
        return Answer.Of(result);
    }

    private static long CountRows(GraphDatabase database, string query)
    {
        using var result = database.Query(query);
        return result.Rows.Sum(batch => (long)batch.Count);
    }

    /// <summary>The least time of each, in microseconds. They take turns, so that compiling and other load fall on all alike.</summary>
    private static double[] Time(params Action[] contenders)
    {
        var rounds = Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(contenders, work => Runs.Least(work))).ToList();
        return [.. contenders.Select((_, index) => rounds.Min(round => round[index]).TotalMicroseconds)];
    }

    private bool Measure(string name, string query, List<(Term Centre, int Radius)> balls)
    {
        var kept = graph.Within(balls);
        using var pruned = GraphDatabase.CreateTemporary();
        var statements = RdfSource.FromText(string.Join('\n', graph.StatementsAmong(kept)), RdfFormat.NTriples);
        var start = Stopwatch.GetTimestamp();
        var report = pruned.Load([statements]);
        var loading = Stopwatch.GetElapsedTime(start);
        var answer = AnswerOf(whole, query);
        var agree = AnswerComparison.Difference(answer, AnswerOf(pruned, query)) is null;
        var times = Time(() => graph.Within(balls), () => CountRows(pruned, query), () => CountRows(whole, query));
        WriteRow(
        [
            agree ? name : $"{name} (ANSWERS DIFFER)",
            $"{answer.Rows.Count}",
            string.Join(", ", balls.Select(ball => ball.Radius)),
            Figure(100.0 * kept.Cast<bool>().Count(isKept => isKept) / graph.NodeCount),
            Figure(100.0 * report.StatementsAdded / graph.StatementCount),
            Figure(loading.TotalMilliseconds),
            .. times.Select(time => Figure(time)),
            Figure((times[0] + times[1]) / times[2]),
        ]);
        return agree;
    }
}
