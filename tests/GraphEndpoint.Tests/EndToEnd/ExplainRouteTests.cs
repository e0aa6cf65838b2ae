using System.Net;
using System.Text.Json.Nodes;
using GraphEndpoint.Rewriting;

namespace GraphEndpoint.Tests.EndToEnd;

public class ExplainRouteTests(SampleServer server) : IClassFixture<SampleServer>
{
    [Fact]
    public async Task An_explanation_is_json_and_follows_the_parameters_of_a_query()
    {
        var explanation = await GetAsync(
            "/explain?query=SELECT+*{?s+?p+?o}&language=sparql&analyze=true&rules=flatten-subquery&default-graph-uri=urn:g2");
        Assert.Equal("flatten-subquery", (string?)Assert.Single(explanation["steps"]!.AsArray())!["rule"]);
        Assert.Contains("FROM <urn:g2>", (string?)explanation["sparql"]);
        Assert.Contains($"BASE <{server.Client.BaseAddress}>", (string?)explanation["sparql"]);
        Assert.Equal(1, (long)explanation["plan"]![0]!["rows"]!);
    }

    [Fact]
    public async Task A_run_that_reaches_its_timeout_keeps_its_counts()
    {
        // This also compiles the code that comes before the run, which must not use up the timeout.
        var target = $"/explain?query={Uri.EscapeDataString(Sample.Silent)}";
        Assert.Null((await GetAsync(target))["analysis"]);

        var explanation = await GetAsync($"{target}&analyze=true&timeout=2s");
        Assert.False((bool)explanation["analysis"]!["complete"]!);
        Assert.True((long)explanation["plan"]![0]!["rows"]! > 0);
    }

    [Theory]
    [InlineData("")]
    [InlineData("query=ASK")]
    [InlineData("query=ASK{}&format=png")]
    [InlineData("query=ASK{}&language=cobol")]
    [InlineData("query=ASK{}&analyze=perhaps")]
    public async Task A_bad_request_is_refused(string parameters)
    {
        using var response = await server.Client.GetAsync($"/explain?{parameters}");
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
    }

    [Fact]
    public async Task The_rules_are_described()
    {
        var document = await GetAsync("/rules");
        Assert.Equal(RulePipeline.Names, document["pipelines"]!.AsArray().Select(name => (string?)name));
        Assert.Equal(RuleCatalog.All.Select(rule => rule.Name), document["rules"]!.AsArray().Select(rule => (string?)rule!["name"]));
    }

    private async Task<JsonNode> GetAsync(string target) => JsonNode.Parse(await server.Client.GetStringAsync(target))!;
}
