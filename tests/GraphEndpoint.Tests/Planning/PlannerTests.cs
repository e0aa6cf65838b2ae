using GraphEndpoint.Formats;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Storage;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Planning;

public sealed class PlannerTests : IDisposable
{
    private readonly Store store = Store.CreateTemporary();

    public PlannerTests()
    {
        var data = Enumerable.Range(0, 2000).Select(n =>
            $":n{n} a :Node; :next :n{(n + 1) % 2000}, :n{n * 7 % 2000}; :colour :c{n % 4}; :size {n} . "
            + (n < 3 ? $":n{n} :rare :n{n + 9} . " : ""));
        store.Load([RdfSource.FromText(TestDatabase.Prefixes + string.Concat(data), RdfFormat.Turtle)]);
    }

    [Theory]
    [InlineData("?x a :Node; :colour ?c; :size 5", "cut2 ?x :size 5", "contains ?x a :Node", "cut1 ?x :colour ?c")]
    [InlineData("?x :colour ?c. ?y :rare ?x", "scan ?y :rare ?x", "cut1 ?x :colour ?c")]
    [InlineData("?a :next ?b. ?b :next ?c. ?c :next ?a. ?a :size 5", "cut2 ?a :size 5", "cut", "cut", "contains")]
    [InlineData("?x :colour ?c. ?x :size ?s FILTER(?s = 5) VALUES ?x { :n5 }",
        "values ?x", "cut1 ?x :size ?s", "filter", "cut1 ?x :colour ?c")]
    [InlineData("?x :colour ?c. ?x :next+ ?y. ?y :size 5", "cut2 ?y :size 5", "reach-cut2", "cut1 ?x :colour ?c")]
    public void Starts_from_the_smallest_count_and_checks_early(string pattern, params string[] expected)
    {
        var model = TestDatabase.Parse($"SELECT * {{ {pattern} }}");

        var steps = new PlanOutline(new Notation(model)).Of(Plan(model, PlannerKind.Auto))
            .Select(step => $"{(step.Kind.StartsWith("scan", StringComparison.Ordinal) ? "scan" : step.Kind)} {step.Detail}")
            .ToList();

        Assert.Equal(expected.Length, steps.Count);
        Assert.All(steps, (step, index) => Assert.StartsWith(expected[index], step));
    }

    [Theory]
    [InlineData("?x :colour ?c. ?x :next ?y", "scan1")]
    [InlineData("?x :size ?c. ?y :next ?x", "scan1")]
    public void A_scan_runs_in_the_order_of_the_cut_after_it(string pattern, string scan)
    {
        var model = TestDatabase.Parse($"SELECT * {{ {pattern} }}");

        Assert.Equal(scan, new PlanOutline(new Notation(model)).Of(Plan(model, PlannerKind.Auto))[0].Kind);
    }

    [Fact]
    public void A_branching_is_never_a_cross_product()
    {
        var random = new Random(2);
        string[] predicates = [":next", ":rare", ":colour", "a", ":absent"];
        for (var round = 0; round < 500; round++)
        {
            var size = random.Next(2, 8);
            var triples = Enumerable.Range(1, size).Select(node => Edge($"?v{node}", $"?v{random.Next(node)}"))
                .Concat(Enumerable.Range(0, random.Next(3)).Select(_ => Edge($"?v{random.Next(size)}", $"?v{random.Next(size)}")))
                .Concat(Enumerable.Range(0, random.Next(4)).Select(_ => Edge($"?v{random.Next(size)}", $":n{random.Next(12)}")))
                .Shuffled(random);
            var model = TestDatabase.Parse($"SELECT * {{ {string.Join(" . ", triples)} }}");

            var planned = Plan(model, PlannerKind.Edmonds)
                .Map(step => step is MatchStep match ? match.Triple : Assert.IsType<ContainsStep>(step).Triple);

            Assert.Equal(triples.Length, planned.Count);
            var bound = planned[0].Variables;
            foreach (var triple in planned)
            {
                Assert.True(triple.Variables.Overlaps(bound), string.Join(" . ", triples));
                bound |= triple.Variables;
            }
        }

        string Edge(string one, string other) =>
            string.Join($" {predicates[random.Next(predicates.Length)]} ", new[] { one, other }.Shuffled(random));
    }

    public void Dispose() => store.Dispose();

    private Seq<Step> Plan(QueryModel model, PlannerKind kind)
    {
        using var snapshot = store.Acquire();
        return Planner.Plan(model, new DatasetView(snapshot, null, unionDefaultGraph: false), kind).Body;
    }
}

file static class Shuffling
{
    public static string[] Shuffled(this IEnumerable<string> items, Random random)
    {
        var array = items.ToArray();
        random.Shuffle(array);
        return array;
    }
}
