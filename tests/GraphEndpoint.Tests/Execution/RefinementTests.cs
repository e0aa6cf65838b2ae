using GraphEndpoint.Execution;
using GraphEndpoint.Execution.Matching;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Tests.Execution;

/// <summary>The fast paths on data that fills many blocks and batches, which the fuzzer's does not.</summary>
public sealed class RefinementTests : IDisposable
{
    private const int Nodes = 400;

    private readonly TestDatabase data = new(Statements(new Random(1), Nodes * 40));

    public void Dispose() => data.Dispose();

    [Fact]
    public void Every_variation_agrees_with_a_direct_computation_before_and_after_changes()
    {
        CheckAll();

        // Few enough to stay unmerged; the named graph makes the default graph a part of each relation.
        var random = new Random(2);
        data.Database.Update($"{TestDatabase.Prefixes} DELETE {{ ?a :knows ?b }} WHERE {{ ?a :knows ?b; :size 3 }}");
        data.Database.Update($"{TestDatabase.Prefixes} INSERT DATA {{ {Edges(random, 300)} :new :knows :n1, :n2; :size 7 }}");
        CheckAll();
        data.Database.Update($"{TestDatabase.Prefixes} INSERT DATA {{ GRAPH :g {{ {Edges(random, 300)} }} }}");
        CheckAll();
        data.Database.Merge();
        CheckAll();
    }

    [Theory]
    [InlineData("SELECT (COUNT(*) AS ?n) { ?a :knows ?b . ?b :knows ?c }", "counted as")]
    [InlineData("SELECT ?p (COUNT(?o) AS ?n) { ?s ?p ?o } GROUP BY ?p", "counted as")]
    [InlineData("SELECT * { ?a :knows ?b . ?b :knows ?c . ?c :knows ?a }", "by intersection")]
    [InlineData("SELECT * { ?a :knows ?b . ?b :knows ?c . ?c :size ?s }", "in morsels")]
    public void Large_work_is_refined(string query, string refinement) => Assert.Contains(refinement, Outline(query, Tuning.Default));

    [Fact]
    public void A_selective_hash_join_sieves_its_probe_side()
    {
        var tuning = new Tuning { IsEager = true, Join = JoinMethod.Hash };

        Assert.Contains("sieve", Outline("SELECT * { ?a :knows ?b . ?a :size 3 }", tuning));
    }

    [Fact]
    public void Threads_change_neither_order_nor_sums()
    {
        string[] queries =
        [
            "SELECT * { ?a :knows ?b . ?b :size ?s OPTIONAL { ?b :knows ?a . ?a :size ?t } }",
            "SELECT (SUM(?s / 7e0) AS ?sum) { ?a :knows ?b . ?b :knows ?c . ?c :size ?s }",
            "SELECT * { ?a :knows ?b . ?b :knows ?c . ?c :size ?s } OFFSET 30000 LIMIT 5",
        ];
        foreach (var query in queries)
        {
            Assert.Equal(Rows(query, PlannerKind.Auto, new() { Threads = 1 }), Rows(query, PlannerKind.Auto, new() { Threads = 4 }));
        }
    }

    [Fact]
    public void Cancelling_stops_all_threads()
    {
        using var cancellation = new CancellationTokenSource(100);
        var query = "SELECT (SUM(STRLEN(CONCAT(STR(?a), STR(?e)))) AS ?n) { ?a :knows/:knows/:knows/:knows/:knows ?e }";
        using var result = data.Database.Query(TestDatabase.Prefixes + query, cancellation: cancellation.Token);

        Assert.ThrowsAny<OperationCanceledException>(() => result.Rows.Count());
    }

    [Fact]
    public void Sorted_lists_intersect_in_any_pieces()
    {
        var random = new Random(3);
        for (var round = 0; round < 2000; round++)
        {
            var (left, right) = (Ascending(), Ascending());
            var common = new TermId[left.Length];
            var (inLeft, inRight, count, end) = (0, 0, 0, 0);
            while (inLeft < left.Length && inRight < right.Length)
            {
                end = Math.Min(right.Length, end + random.Next(1, 30));
                count += SortedIds.Intersect(left, ref inLeft, right.AsSpan(0, end), ref inRight, common.AsSpan(count));
            }

            Assert.Equal(left.Intersect(right), common[..count]);
        }

        TermId[] Ascending() =>
            [.. Enumerable.Range(0, random.Next(60)).Select(_ => InlineValues.OfInteger(random.Next(90))).Distinct().Order()];
    }

    private static string Edges(Random random, int count) =>
        string.Concat(Enumerable.Range(0, count).Select(_ => $":n{Skewed(random)} :knows :n{random.Next(Nodes)} . "));

    private static int Skewed(Random random) => random.Next(1 + random.Next(Nodes));

    private static string Statements(Random random, int edges) =>
        Edges(random, edges) + string.Concat(Enumerable.Range(0, Nodes).Select(node => $":n{node} :size {node % 23}; a :C{node % 2} . "));

    private void CheckAll()
    {
        var edges = Pairs(":knows");
        var sizes = Pairs(":size").ToDictionary();
        var (next, all) = (edges.ToLookup(edge => edge.From, edge => edge.To), edges.ToHashSet());
        Check("(COUNT(*) AS ?n) { ?a :knows ?b . ?b :knows ?c }", [edges.Sum(edge => next[edge.To].Count())]);
        Check(
            "(COUNT(*) AS ?n) { ?a :knows ?b . ?b :knows ?c . ?a :knows ?c; :size 5 }",
            [edges.Where(edge => sizes[edge.From] == "5").Sum(edge => next[edge.To].Count(end => all.Contains((edge.From, end))))]);
        Check("?a (COUNT(*) AS ?n) { ?a :knows ?b } GROUP BY ?a", next.Select(ends => $"{ends.Key} {ends.Count()}"));
        Check($"DISTINCT ?p {{ ?s ?p ?o FILTER(?p != <{Rdf.Type}>) }}", [":knows", ":size"]);
        Check("DISTINCT ?b { ?a :knows ?b }", edges.Select(edge => edge.To).Distinct());
        Check("?a ?b { ?a :knows ?b . ?b :size 3 }", edges.Where(edge => sizes[edge.To] == "3").Select(edge => $"{edge.From} {edge.To}"));
        Check(
            "?a { ?a :size ?s FILTER(?s >= 20) FILTER NOT EXISTS { ?a :knows ?b . ?b :size 1 } }",
            sizes.Keys.Where(node => sizes[node] is "20" or "21" or "22" && !next[node].Any(end => sizes[end] == "1")));
        Check(
            "?s (COUNT(*) AS ?n) { ?a :knows ?b . ?b :size ?s } GROUP BY ?s",
            edges.CountBy(edge => sizes[edge.To]).Select(size => $"{size.Key} {size.Value}"));
    }

    private List<(string From, string To)> Pairs(string predicate) =>
        data.Rows($"SELECT * {{ ?s {predicate} ?o }}").ConvertAll(row => (row.Split(' ')[0], row.Split(' ')[1]));

    private void Check<T>(string query, IEnumerable<T> expected)
    {
        var rows = expected.Select(row => $"{row}").Order(StringComparer.Ordinal).ToList();
        foreach (var (planner, tuning) in Variations.All)
        {
            Assert.Equal(rows, Rows("SELECT " + query, planner, tuning).Order(StringComparer.Ordinal));
        }
    }

    private List<string> Rows(string query, PlannerKind planner, Tuning tuning) => WithPlan(query, planner, tuning, (engine, plan) =>
    {
        using var result = engine.Execute(plan);
        var notation = new Notation(TestDatabase.Parse("ASK {}"));
        return result.ReadTerms().Select(row => string.Join(' ', row.Select(notation.Of))).ToList();
    });

    private string Outline(string query, Tuning tuning) => WithPlan(query, PlannerKind.Auto, tuning, (_, plan) =>
    {
        return Text(new PlanOutline(new(TestDatabase.Parse(query))).Of(plan.Body));

        static string Text(Seq<StepOutline> steps) =>
            string.Join('\n', steps.Select(step => $"{step.Kind} {step.Detail} {string.Concat(step.Pipelines.Map(Text))}"));
    });

    private T WithPlan<T>(string query, PlannerKind planner, Tuning tuning, Func<Engine, QueryPlan, T> use)
    {
        using var snapshot = data.Database.Acquire();
        using var engine = new Engine(snapshot, TestDatabase.Parse(query), unionDefaultGraph: false) { Tuning = tuning };
        return use(engine, engine.Plan(engine.Rewrite(RulePipeline.Default).Graph, planner));
    }
}
