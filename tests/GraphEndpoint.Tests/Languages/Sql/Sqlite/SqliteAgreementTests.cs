using GraphEndpoint.Formats;
using GraphEndpoint.Languages;
using GraphEndpoint.Planning;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Robustness;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification.Fuzzing;
using Xunit.Abstractions;

namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

public class SqliteAgreementTests(ITestOutputHelper output)
{
    private const int QueriesOfOneDatabase = 100;
    private const int MostFaultsShown = 8;
    private const int MostRowsShown = 30;

    private static readonly QueryOptions Usual = new() { Language = QueryLanguage.Sql };

    private static readonly (string Name, QueryOptions Options)[] Setups =
    [
        ("the defaults", Usual),
        ("no rules", Usual with { Rules = RulePipeline.None }),
        ("the planner edmonds", Usual with { Planner = PlannerKind.Edmonds }),
        ("the planner dp", Usual with { Planner = PlannerKind.Dp }),
        ("no indexes", Usual with { Indexes = Indexes.None }),
    ];

    private readonly List<Fault> faults = [];
    private int asked;
    private int withRows;

    [Fact]
    public void Generated_queries_give_the_answers_of_SQLite()
    {
        var queries = LongRun.Number("GRAPH_ENDPOINT_SQL_QUERIES", 300);
        for (var seed = LongRun.Seed; asked < queries; seed++)
        {
            Compare(seed);
        }

        output.WriteLine($"{asked} queries, of which {withRows} return rows and {faults.Count} differ");
        var shortest = faults.OrderBy(fault => fault.Query.Length).Take(MostFaultsShown).ToList();
        if (shortest is [var first, ..])
        {
            var shown = string.Join("\n\n", shortest);
            Assert.Fail($"{faults.Count} of {asked} queries differ.\n\n{shown}\n\nThe data of the first:\n{first.Data}");
        }

        Assert.True(withRows >= 0.7 * asked, $"Only {withRows} of {asked} queries return rows.");
    }

    private static string Show(List<string[]> rows) =>
        $"{rows.Count} rows {string.Join(' ', rows.Take(MostRowsShown).Select(row => $"({string.Join(", ", row)})"))}";

    private static (SqlCase Query, List<string[]> Rows) Draw(Dice dice, List<Table> tables, SqliteOracle sqlite)
    {
        var query = new RandomSelect(dice, tables).Create();
        return (query, sqlite.Run(query.WithoutLimit).ConvertAll(row => Array.ConvertAll(row, value => Spelling.Of(value))));
    }

    private static string? Difference(GraphDatabase database, QueryOptions options, SqlCase query, List<string[]> expected)
    {
        try
        {
            using var result = database.Query(query.Text, options);
            var rows = result.ReadTerms().Select(row => Array.ConvertAll(row, Spelling.OfTerm)).ToList();
            return query.Accepts(rows, expected) ? null : Show(rows);
        }
        catch (Exception failure)
        {
            return failure is GraphEndpointException ? failure.Message : failure.ToString();
        }
    }

    private void Compare(int seed)
    {
        var dice = new Dice(seed);
        var (first, second) = (new RandomDocument(dice), new RandomDocument(dice));
        var (named, unnamed) = (new RandomTriples(dice), new RandomTriples(dice));
        var data = $"one.xml: {first.Text}\ntwo.xml: {second.Text}\nrdf:\n{named.Text}the default graph:\n{unnamed.Text}";
        using var folder = new ScratchFolder();
        using var database = GraphDatabase.CreateTemporary();
        database.Load(
        [
            RdfSource.FromFile(folder.Write("one.xml", first.Text)),
            RdfSource.FromFile(folder.Write("two.xml", second.Text)),
            RdfSource.FromText(named.Text, RdfFormat.Turtle) with { Graph = new(Ge.GraphPrefix + "rdf") },
            RdfSource.FromText(unnamed.Text, RdfFormat.Turtle),
        ]);

        List<Table> tables = [.. first.Tables("one"), .. second.Tables("two"), .. named.Tables("rdf"), .. unnamed.Tables("")];
        using var sqlite = new SqliteOracle(tables);
        for (var count = 0; count < QueriesOfOneDatabase; count++)
        {
            var (query, expected) = Draw(dice, tables, sqlite);
            if (expected is [])
            {
                // An empty answer hides most faults, so it gets a second draw.
                (query, expected) = Draw(dice, tables, sqlite);
            }

            asked++;
            withRows += query.Slice(expected).Any() ? 1 : 0;
            foreach (var (name, options) in Setups)
            {
                if (Difference(database, options, query, expected) is { } ours)
                {
                    faults.Add(new(seed, name, query.Text, Show(expected), ours, data));
                    break;
                }
            }
        }
    }

    private sealed record Fault(int Seed, string Setup, string Query, string Expected, string Ours, string Data)
    {
        public override string ToString() => $"Seed {Seed}, with {Setup}: {Query}\nSQLite, before any LIMIT: {Expected}\nOurs: {Ours}";
    }
}
