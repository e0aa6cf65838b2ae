using GraphEndpoint.Conformance;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Conformance;

/// <summary>The runner is only worth something if it can fail, so it is run here on manifests that it must not pass.</summary>
public sealed class RunnerTests : IDisposable
{
    private const string Evaluation = """
        a mf:QueryEvaluationTest; mf:action [ qt:query <query.rq>; qt:data <data.ttl> ]; mf:result <result.tsv>
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("<urn:a> <urn:b> <urn:c>", true)]
    [InlineData("<urn:b> <urn:a> <urn:c>", true)]
    [InlineData("<urn:a> <urn:c> <urn:b>", false)]
    public void Rows_may_change_places_only_where_the_sort_keys_tie(string rows, bool passes)
    {
        var suite = Query("SELECT ?x { ?x ?p ?key } ORDER BY ?key", rows);
        Assert.Equal(passes, suite.Run([]).Failures.Count == 0);
    }

    [Theory]
    [InlineData("SELECT DISTINCT ?x { ?x ?p ?key } ORDER BY ?key ?x OFFSET 1")]
    [InlineData("SELECT * { ?x <urn:p> [] } ORDER BY STR(?x) LIMIT 2 OFFSET 1")]
    public void Order_is_checked_below_other_modifiers(string query)
    {
        var report = Query(query, "<urn:c> <urn:b>").Run([]);
        Assert.Contains("the order differs", Assert.Single(report.Failures));
    }

    [Fact]
    public void A_wrong_answer_fails_in_all_three_ways()
    {
        var report = Query("SELECT ?x { <urn:c> ?p ?x }", "02").Run([]);
        Assert.Contains("rules on, rules off, reference: the rows differ", Assert.Single(report.Failures));
    }

    [Theory]
    [InlineData("02", null)]
    [InlineData("2", "must be taken out")]
    [InlineData("3", "the rows differ")]
    [InlineData("2.0", "the rows differ")]
    public void A_deviation_of_spelling_excuses_nothing_else(string expected, string? failure)
    {
        var suite = Query("SELECT ?x { <urn:c> ?p ?x }", expected);
        var report = suite.Run([new(suite.Tests[0].Name, DeviationKind.Spelling)]);
        Assert.Equal(failure is null ? 1 : 0, report.Spelling);
        Assert.Contains(failure ?? "", report.Failures.SingleOrDefault(""));
    }

    [Theory]
    [InlineData("a mf:NewKindOfTest; mf:action <query.rq>", "does not know the test type")]
    [InlineData("a mf:NegativeSyntaxTest11; mf:action <query.rq>", "was accepted")]
    [InlineData("a mf:NegativeSyntaxTest11; mf:action <absent.rq>", "absent.rq")]
    [InlineData("a rdft:TestTurtlePositiveSyntax; mf:action <query.rq>", "query.rq:1:")]
    public void A_case_that_is_not_met_fails(string entry, string failure)
    {
        folder.Write("query.rq", "ASK {}");
        Assert.Contains(failure, Assert.Single(SuiteOf(entry).Run([]).Failures));
    }

    [Fact]
    public void A_deviation_needs_a_reason_and_a_case()
    {
        Assert.Contains("deviations:1", Assert.Throws<GraphEndpointException>(() => Deviation.Parse("fails a/b/c\n")).Message);
        var deviations = Deviation.Parse("fails a/b/c\n    It is wrong.\n");
        Assert.Contains("no such case", Assert.Single(Suite.StaleEntries([SuiteOf(Evaluation)], deviations)));
    }

    private Suite Query(string query, string rows)
    {
        folder.Write("data.ttl", "<urn:a> <urn:p> 1 . <urn:b> <urn:p> 1 . <urn:c> <urn:p> 2 .");
        folder.Write("query.rq", query);
        folder.Write("result.tsv", $"?x\n{rows.Replace(' ', '\n')}\n");
        return SuiteOf(Evaluation);
    }

    private Suite SuiteOf(string entry) => new("ours", Manifest.ReadCases(folder.Write("manifest.ttl", $"""
        PREFIX mf: <{Manifest.Mf}>
        PREFIX qt: <{Manifest.Qt}>
        PREFIX rdft: <{Manifest.Rdft}>
        <> a mf:Manifest; mf:entries (<#case>) .
        <#case> {entry} .
        """)));
}
