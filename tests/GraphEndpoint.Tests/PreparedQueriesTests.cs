using System.Runtime.CompilerServices;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests;

public class PreparedQueriesTests
{
    /// <summary>The first run is noted, the second kept, and the others find it.</summary>
    private const int Runs = 4;

    [Fact]
    public void A_repeated_query_is_lowered_once_and_planned_once_for_each_state()
    {
        using var data = new TestDatabase(":a :p 1 .");
        var prepared = new PreparedQueries();
        var (lowerings, plannings) = (0, 0);
        Repeat();
        Assert.Equal((2, 2), (lowerings, plannings));

        data.Update("INSERT DATA { :a :p 2 }");
        Repeat();
        Assert.Equal((2, 3), (lowerings, plannings));

        void Repeat()
        {
            using var snapshot = data.Database.Acquire();
            for (var run = 0; run < Runs; run++)
            {
                var key = prepared.KeyOf("ASK {}", new());
                prepared.GraphOf(key, snapshot.State, () => TestDatabase.Parse($"ASK {{}} # {lowerings++}"));
                prepared.PlanOf(key, snapshot.State, () => new QueryPlan([], plannings++));
            }
        }
    }

    [Fact]
    public void A_long_text_is_never_kept()
    {
        var (prepared, text) = (new PreparedQueries(), new string(' ', PreparedQueries.LongestText) + "ASK {}");
        Assert.All(Enumerable.Range(0, Runs), _ => Assert.Null(prepared.KeyOf(text, new())));
    }

    [Fact]
    public void A_plan_does_not_outlive_a_commit_or_a_merge()
    {
        const string Query = "SELECT ?s { ?s :new ?o FILTER(?o > 1) } ORDER BY ?s";
        using var data = new TestDatabase(":m :p 1 .");
        Expect();
        data.Update("INSERT DATA { :z :new 2 }");
        Expect(":z");
        data.Update("INSERT DATA { :b :new 2.5 }");
        data.Database.Compact();
        Expect(":b", ":z");

        void Expect(params string[] rows) => Assert.All(Enumerable.Range(0, Runs), _ => Assert.Equal(rows, data.Rows(Query)));
    }

    [Fact]
    public void An_old_state_is_not_kept_alive()
    {
        using var data = new TestDatabase(":a :p 1 .");
        data.Update("INSERT DATA { :a :p 2 }");
        var old = QueryRepeatedly(data);
        data.Update("INSERT DATA { :a :p 3 }");
        GC.Collect();
        Assert.False(old.TryGetTarget(out _));
    }

    [Fact]
    public void Options_tell_queries_of_one_text_apart()
    {
        const string Query = "SELECT ?o { <a> :p ?o }";
        using var data = new TestDatabase(":a :p 1 . :g { :a :p 2 } <http://other.example/a> :p 3 .");
        var here = new QueryOptions { BaseIri = "http://example.org/" };
        (QueryOptions Options, string[] Rows)[] cases =
        [
            (here, ["1"]),
            (here with { UnionDefaultGraph = true }, ["1", "2"]),
            (here with { Dataset = new Dataset([new Iri("http://example.org/g")], []) }, ["2"]),
            (here with { BaseIri = "http://other.example/" }, ["3"]),
        ];
        foreach (var (options, rows) in Enumerable.Repeat(cases, Runs).SelectMany(each => each))
        {
            Assert.Equal(rows, data.Rows(Query, options).Order());
        }
    }

    [Theory]
    [InlineData("RAND()")]
    [InlineData("UUID()")]
    [InlineData("STRUUID()")]
    [InlineData("NOW()")]
    public void What_differs_from_run_to_run_stays_fresh(string expression)
    {
        using var data = new TestDatabase("");
        var values = Enumerable.Range(0, Runs).Select(_ =>
        {
            Thread.Sleep(20);
            return Assert.Single(data.Rows($"SELECT ({expression} AS ?value) {{}}"));
        });
        Assert.Equal(Runs, values.Distinct().Count());
    }

    [Fact]
    public void Threads_that_share_a_plan_get_the_answer_of_a_fresh_one()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var dice = new Dice(seed);
            using var data = new TestDatabase(string.Join('\n', dice.Statements()));
            foreach (var query in dice.Several(40, 40, () => QueryGenerator.Generate(dice).ToString()))
            {
                if (TestDatabase.Parse(query).Body.Facts.IsStable)
                {
                    var fresh = data.Answer(query);
                    Parallel.For(0, Runs, _ => Assert.Null(AnswerComparison.Difference(fresh, data.Answer(query))));
                }
            }
        }
    }

    [Fact]
    public void The_cache_forgets_what_is_unused_and_refuses_what_is_heavy()
    {
        var cache = new RecentCache<int, string>(mostWeight: 80);
        for (var key = 0; key < 100; key++)
        {
            cache.Add(key, "value", weight: 10);
            Assert.NotNull(cache.Find(0));
        }

        cache.Add(100, "heavy", weight: 11);
        Assert.Null(cache.Find(100));
        Assert.NotNull(cache.Find(99));
        Assert.All(Enumerable.Range(1, 91), key => Assert.Null(cache.Find(key)));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference<StoreState> QueryRepeatedly(TestDatabase data)
    {
        Assert.All(Enumerable.Range(0, Runs), _ => Assert.Equal(2, data.Rows("SELECT * { ?s :p ?o }").Count));
        using var snapshot = data.Database.Acquire();
        return new(snapshot.State);
    }
}
