using GraphEndpoint.Execution;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Tests.Execution;

/// <summary>Queries over closures that fill several batches, with the encodings against without.</summary>
public sealed class ClosureQueryTests
{
    private static readonly string[] Queries =
    [
        "SELECT * { ?a :tag 1 . ?a :p+ ?b . ?b :tag 2 }",
        "SELECT * { ?a :tag 1 . ?b :p* ?a . ?b :tag 1 }",
        "SELECT (COUNT(*) AS ?n) { ?a :tag 1 . ?a :p* ?b . ?b :tag 2 }",
        "SELECT ?a (COUNT(?b) AS ?n) { ?a :tag 3 . ?a :p+ ?b } GROUP BY ?a",
        "SELECT DISTINCT ?b { ?a :tag 0 . ?a :p* ?b . ?b :tag 3 }",
        "SELECT (COUNT(DISTINCT ?c) AS ?n) { ?a :tag 0 . ?a :p+ ?b . ?b :tag 1 . ?b :p+ ?c . ?c :tag 2 }",
        "SELECT * { ?a :tag 2 FILTER NOT EXISTS { ?a :p+ ?b . ?b :tag 0 } }",
        "SELECT * { ?a :tag 2 OPTIONAL { ?a ^:p+ ?b . ?b :tag 0 } }",
        "SELECT * { ?a :q ?b . ?b (:p|:q)+ ?a }",
        "SELECT * { :n5 (:p|^:q)* ?b . ?b :tag 9 }",
        "SELECT (COUNT(*) AS ?n) { ?a :p* ?b }",
        "SELECT * { :n2 (!:tag)+ ?b }",
        "SELECT * { GRAPH ?g { ?a :tag 1 . ?a :p+ ?b . ?b :tag 2 } }",
    ];

    [Fact]
    public void The_encodings_change_no_answer_before_or_after_updates()
    {
        using var data = new TestDatabase($"{Tree(1, 600)} GRAPH :g {{ {Tree(2, 80)} }} GRAPH :h {{ {Tree(3, 80)} }}");
        string[] updates =
        [
            "INSERT DATA { :n7 :p :new . :new :tag 2; :p :newer . :newer :tag 1 }",
            "DELETE { ?parent :p :n590 } INSERT { :newer :p :n590 } WHERE { ?parent :p :n590 }",
            "DELETE WHERE { ?node :tag 2; :q ?other }",
            "INSERT DATA { :n500 :p :n3 . GRAPH :g { :n70 :p :n1 } }",
        ];

        CheckAll(data);
        foreach (var update in updates)
        {
            data.Update(update);
            CheckAll(data);
        }
    }

    [Theory]
    [InlineData("SELECT * { ?a :tag 1 . ?a :p+ ?b . ?b :tag 2 }", "structural-join", "by forest labels")]
    [InlineData("SELECT * { :n1 :p* ?b }", "reach-cut1", "by forest labels")]
    [InlineData("SELECT * { ?a (:p|:q)+ :n1 }", "reach-cut2", "interval")]
    [InlineData("ASK { :n0 :p+ :n9 }", "reach-contains", "by forest labels")]
    public void Explain_shows_the_encoding(string query, string kind, string encoding)
    {
        using var data = new TestDatabase(Tree(1, 600));

        var plan = data.Plan(query, new());
        var without = data.Plan(query, new() { Indexes = Indexes.None });

        Assert.Contains(encoding, plan.Single(step => step.Kind == kind).Detail);
        Assert.DoesNotContain(without, step => step.Kind == kind);
    }

    [Fact]
    public void Statistics_show_the_encoding()
    {
        using var data = new TestDatabase(":a :p :b, :c . :b :p :d; :name 'b' . GRAPH :g { :a :p :b . :b :p :a }");

        var listed = data.Database.GetStatistics().Reachability.Select(each => $"{each.Graph} {each.Edges} {each.Forward}");

        Assert.Equal([" 3 forest labels", "<http://example.org/g> 2 intervals"], listed);
    }

    private static string Tree(int seed, int nodes)
    {
        var random = new Random(seed);
        return string.Concat(Enumerable.Range(1, nodes).Select(node =>
            $":n{random.Next(node / 2, node)} :p :n{node} . :n{node} :tag {random.Next(4)} . "
            + (node % 20 == 0 ? $":n{node} :q :n{random.Next(nodes)} . " : "")));
    }

    private static void CheckAll(TestDatabase data)
    {
        foreach (var query in Queries.Select(TestDatabase.Parse))
        {
            var expected = Rows(data, query, PlannerKind.Auto, new() { Indexes = Indexes.None });
            Assert.All(Variations.All, each => Assert.Equal(expected, Rows(data, query, each.Planner, each.Tuning)));
        }
    }

    private static List<string> Rows(TestDatabase data, QueryModel query, PlannerKind planner, Tuning tuning)
    {
        using var snapshot = data.Database.Acquire();
        using var engine = new Engine(snapshot, query, unionDefaultGraph: false) { Tuning = tuning };
        using var result = engine.Execute(engine.Plan(engine.Rewrite(RulePipeline.Default).Graph, planner));
        return [.. result.ReadTerms().Select(row => string.Join(' ', row.AsEnumerable())).Order(StringComparer.Ordinal)];
    }
}
