using System.Text.Json;

namespace GraphEndpoint.Tests.Server;

public sealed class VerifyRouteTests
{
    private const string AsQuery = "Content-Type: application/sparql-query";

    [Fact]
    public async Task What_SPARQL_leaves_open_is_named_and_is_no_failure()
    {
        await using var server = await HostedServer.StartAsync();
        var finding = JsonElement.Parse((await server.Client.SendAsync("POST /verify", "SELECT (STRUUID() AS ?id) {}", AsQuery)).Body);
        Assert.True(finding.GetProperty("agrees").GetBoolean());
        Assert.StartsWith("?id", Assert.Single(finding.GetProperty("unchecked").EnumerateArray()).GetString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(10_000, "SELECT * { ?s ?p ?o } LIMIT 1", "would read more than 50 statements")]
    [InlineData(1_000_000, "ASK { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }", "takes more than 5,000 steps")]
    public async Task Plain_evaluation_is_bounded_by_the_memory_limit(long limit, string query, string reason)
    {
        await using var server = await HostedServer.StartAsync(new() { MemoryLimit = limit }, withSample: true);
        (await server.Client.SendAsync("POST /verify", query, AsQuery)).Refuses(400, reason);
    }

    [Fact]
    public async Task A_case_has_the_default_graph_and_the_rules_of_the_request()
    {
        await using var server = await HostedServer.StartAsync(new() { UnionDefaultGraph = true });
        var reply = await server.Client.SendAsync("POST /case?rules=rdfs,-top-k", "ASK {}", AsQuery);
        Assert.Contains("default-graph: union\nrules:\n  -top-k\n  +entail-rdfs\nquery:\n  ASK {}\n", reply.Body, StringComparison.Ordinal);
        (await server.Client.SendAsync("POST /case?default-graph-uri=urn:g", "ASK {}", AsQuery)).Refuses(400, "FROM");
    }
}
