using static GraphEndpoint.Tests.EndToEnd.RunningCommand;

namespace GraphEndpoint.Tests.EndToEnd;

public class UsageTests
{
    [Theory]
    [InlineData("", "command")]
    [InlineData("frobnicate", "frobnicate")]
    [InlineData("load a.ttl", "--db")]
    [InlineData("load --db d --replac a.ttl", "no option '--replac'")]
    [InlineData("load --db d --memory-limit lots a.ttl", "'lots' is not a size")]
    [InlineData("load --db d - -", "only once")]
    [InlineData("query ASK{}", "either --db DIR or --data FILE")]
    [InlineData("query --db d --file q.rq ASK{}", "not both")]
    [InlineData("query --data -", "cannot both")]
    [InlineData("query --db d --format yaml ASK{}", "no format 'yaml'")]
    [InlineData("query --db d --rules -no-such-rule ASK{}", "no-such-rule")]
    [InlineData("query --db d --planner 1 ASK{}", "no planner '1'")]
    [InlineData("dump --db d --format csv", "no format 'csv'")]
    [InlineData("serve --urls ftp://127.0.0.1:0", "is not http://HOST:PORT")]
    public async Task Wrong_usage_has_status_2_and_says_why(string line, string reason)
    {
        var outcome = await RunAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(reason, outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Help_lists_the_verbs() =>
        Assert.Matches("(?s)serve.*load.*query.*explain.*dump.*stats", await OutputOfAsync("--help"));
}
