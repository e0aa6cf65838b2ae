using System.Xml.Linq;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.EndToEnd.RunningCommand;

namespace GraphEndpoint.Tests.EndToEnd;

public class RulesVerbTests
{
    [Fact]
    public async Task A_failing_case_has_status_1_and_shows_in_the_report()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("a.rule", "case: Wrong \u0001\nquery: ASK {}\nrows: false");
        var outcome = await RunAsync("rules", "test", Sample.PathOf(""), folder.Root, "--junit", folder.PathOf("report.xml"));
        Assert.Equal(1, outcome.Status);
        Assert.Contains($"{path}:3: expected false, found true", outcome.Output, StringComparison.Ordinal);
        Assert.Matches("no case fired: .*lift-union.*\n.*3 passed, 1 failed", outcome.Output);

        var report = XDocument.Load(folder.PathOf("report.xml"));
        Assert.Equal((4, 1), (report.Descendants("testcase").Count(), report.Descendants("failure").Count()));
    }

    [Fact]
    public async Task Rules_are_listed_with_their_guards() =>
        Assert.Matches(@"top-k\s+phases .*\s+guards +no-row-is-dropped", await OutputOfAsync("rules", "list"));

    [Fact]
    public async Task Fuzzing_names_the_rules_that_never_fired() =>
        Assert.Matches("never fired: .*\nNo difference in 5 queries", await OutputOfAsync("rules", "fuzz", "--seed", "1", "--count", "5"));

    [Fact]
    public async Task Verify_takes_a_pipeline_file_and_says_what_it_could_not_check()
    {
        using var folder = new ScratchFolder();
        var pipeline = folder.Write("own.pipeline", "\uFEFFphase only\r\n\tsplit-conjunction");
        var output = await OutputOfAsync(
            "verify", "--data", Sample.Data, "--rules", pipeline, "SELECT ?s (UUID() AS ?u) { ?s ?p ?o FILTER(true && true) }");
        Assert.Matches($@"rows: {Sample.Statements}; rule firings: 1\)\.\s+Not checked: \?u, as UUID", output);
    }
}
