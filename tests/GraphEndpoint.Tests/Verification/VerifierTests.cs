using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Verification;

public sealed class VerifierTests : IDisposable
{
    private readonly StoredData data = Specimen.Load([":a :p 1, 2; :q 5; :f 1e0 . :b :p 2 . :c :p 3 . :g { :d :r :e }"]);

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData("SELECT * { ?s :p ?x OPTIONAL { ?s :q ?y } FILTER(!BOUND(?y) || ?x = 1) }")]
    [InlineData("SELECT (RAND() AS ?r) ?s { ?s :p ?x OPTIONAL { ?s :q ?y } FILTER(!BOUND(?y) || ?x = 1) } LIMIT 100")]
    [InlineData("SELECT * { ?s :p ?x OPTIONAL { ?s :q ?y } FILTER(!BOUND(?y) || YEAR(NOW()) < 2000) }")]
    public void The_first_rule_that_changes_the_answer_is_named(string query)
    {
        var guard = RuleCatalog.Find("push-filter-into-left-join")!.Guards.Single(each => each.Name == "left-decides");
        Assert.Null(Verify(query, new(RulePipeline.Default)).Cause);
        var finding = Verify(query, new(RulePipeline.Default) { IgnoredGuard = guard });
        Assert.StartsWith("the rule push-filter-into-left-join changes the answer", finding.Cause, StringComparison.Ordinal);
        Assert.Contains("unexpected: ", finding.Verdict.Difference, StringComparison.Ordinal);
    }

    /// <summary>The answer to judge is given as the text of a VALUES.</summary>
    [Theory]
    [InlineData("SELECT ?s { ?s :p ?x } ORDER BY ?x", "?s { :a :b :a :c }", true, "")]
    [InlineData("SELECT ?s { ?s :p ?x } ORDER BY ?x", "?s { :b :a :a :c }", false, "")]
    [InlineData("SELECT ?s { ?s :p ?x } ORDER BY ?x LIMIT 2", "?s { :a :a }", true, "")]
    [InlineData("SELECT ?s { ?s :p ?x } ORDER BY ?x LIMIT 2", "?s { :a :b }", true, "")]
    [InlineData("SELECT ?s { ?s :p ?x } ORDER BY ?x LIMIT 2", "?s { :a :c }", false, "")]
    [InlineData("SELECT ?s { ?s :p ?x } LIMIT 2 OFFSET 1", "?s { :c :a }", true, "")]
    [InlineData("SELECT ?s { ?s :p ?x } LIMIT 2", "?s { :c :c }", false, "")]
    [InlineData("SELECT ?s { ?s :p ?x } LIMIT 2", "?s { :c }", false, "")]
    [InlineData("SELECT DISTINCT ?s { ?s :p ?x } LIMIT 2", "?s { :a :a }", false, "")]
    [InlineData("SELECT ?s { ?s :p ?x } ORDER BY RAND()", "?s { :c :a :b :a }", true, "")]
    [InlineData("SELECT (SAMPLE(?x) AS ?v) { :a :p ?x }", "?v { 7 }", true, "SAMPLE")]
    [InlineData("SELECT (SAMPLE(?x) AS ?v) { :b :p ?x }", "?v { 7 }", false, "")]
    [InlineData("SELECT (GROUP_CONCAT(?x) AS ?v) { ?s :p ?x }", "?v { '2 3 1 2' }", true, "GROUP_CONCAT")]
    [InlineData("SELECT (GROUP_CONCAT(?x) AS ?v) { ?s :p ?x }", "?v { '2 3 1' }", false, "GROUP_CONCAT")]
    [InlineData("SELECT (MD5(GROUP_CONCAT(?x)) AS ?v) { ?s :p ?x }", "?v { 'any' }", true, "GROUP_CONCAT")]
    [InlineData("SELECT (SUM(?x) AS ?v) { ?s :f ?x }", "?v { 1.0000001e0 }", true, "rounding")]
    [InlineData("SELECT (SUM(?x) AS ?v) { ?s :p ?x }", "?v { 9 }", false, "")]
    [InlineData("SELECT ?s { ?s :p ?x FILTER(RAND() < 0.5) }", "?s { :c :c }", true, "RAND")]
    [InlineData("SELECT ?s { { SELECT ?s { ?s :p ?x } LIMIT 1 } ?s :q ?y }", "?s { :b }", true, "LIMIT")]
    [InlineData("SELECT ?s { { SELECT ?s { ?s :p ?x } ORDER BY ?x LIMIT 1 } ?s :q ?y }", "?s { :b }", false, "")]
    public void Only_what_SPARQL_leaves_open_is_excused(string query, string values, bool isAccepted, string note)
    {
        var trial = new Trial(data, TestDatabase.Parse(query), unionDefaultGraph: false);
        var verdict = trial.Expectation.Judge(trial.ByReference(TestDatabase.Parse($"SELECT * {{ VALUES {values} }}")));
        Assert.Equal((isAccepted, note.Length > 0), (verdict.Difference is null, verdict.Unchecked.Count > 0));
        Assert.Contains(note, string.Concat(verdict.Unchecked), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ASK { ?s :q ?y FILTER EXISTS { ?s :f|:absent ?z } }", 2)]
    [InlineData("ASK { :a :q* ?y }", 1)]
    [InlineData("ASK { GRAPH ?g {} }", 0)]
    [InlineData("ASK { ?x :q* ?y }", 7)]
    [InlineData("ASK { ?x !:q ?y }", 7)]
    [InlineData("DESCRIBE :a", 7)]
    public void Only_statements_that_the_query_can_read_are_loaded(string query, int count)
    {
        var model = TestDatabase.Parse(query);
        Assert.Equal(count, data.StatementsFor(model).Count(quad => quad.Predicate is Iri));
        Assert.Null(Verify(query, new(RulePipeline.Default)).Cause);
    }

    [Fact]
    public void Plain_evaluation_stops_when_its_budget_is_spent()
    {
        var trial = new Trial(data, TestDatabase.Parse("ASK { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"), false) { MostSteps = 100 };
        Assert.Throws<BudgetException>(() => trial.Expectation);
    }

    [Fact]
    public void Rules_that_undo_each_other_are_a_fault()
    {
        var trial = new Trial(data, TestDatabase.Parse("ASK { {} UNION { ?s :p ?x } }"), unionDefaultGraph: false);
        var rewrite = new Setup(new([new Phase("only", [new SwapBranches()])])).Rewrite(trial.Engine);
        Assert.Contains("was stopped", trial.FindFault(rewrite, _ => null), StringComparison.Ordinal);
    }

    private Finding Verify(string query, Setup setup)
    {
        var lowered = Verifier.StopClock(TestDatabase.Parse(query));
        return Verifier.Verify(new(data, lowered, unionDefaultGraph: false), setup);
    }

    private sealed class SwapBranches : Rule<Union>
    {
        protected override Operator? Apply(Union node, Site site) => new Union([node.Inputs[1], node.Inputs[0]]);
    }
}
