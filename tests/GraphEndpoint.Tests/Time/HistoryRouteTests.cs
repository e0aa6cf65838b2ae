using System.Text.Json;
using GraphEndpoint.Server;
using GraphEndpoint.Tests.Server;

namespace GraphEndpoint.Tests.Time;

public sealed class HistoryRouteTests
{
    private const string Select = "query=SELECT+?o+{+?s+<urn:p>+?o+}";

    [Fact]
    public async Task A_version_is_chosen_by_a_parameter_or_a_header_and_confirmed()
    {
        await using var server = await StartAsync();

        var past = await server.Client.AskAsync($"GET /sparql?as-of=1&{Select}", "Accept: text/csv");
        var latest = await server.Client.AskAsync($"GET /sparql?as-of=2&{Select}");
        var again = await server.Client.AskAsync("GET /store", $"Accept-Datetime: {latest.Headers["Memento-Datetime"].Single()}");

        Assert.Equal(("o\r\nold\r\n", "1"), (past.Body, past.Headers["Database-Version"].Single()));
        Assert.Contains("Accept-Datetime", again.Headers["Vary"]);
        Assert.Equal("2", again.Headers["Database-Version"].Single());
        Assert.Contains("old", (await server.Client.AskAsync("GET /store?default&as-of=1")).Body);
        Assert.Contains("old", (await server.Client.AskAsync("GET /sql?as-of=1&query=SELECT+O+FROM+TRIPLES")).Body);
        (await server.Client.AskAsync($"GET /sparql?as-of=3&{Select}")).Refuses(404, "version 3 is not kept");
        (await server.Client.AskAsync("GET /store", "Accept-Datetime: Sat, 01 Jan 2000 00:00:00 GMT")).Refuses(404, "the earliest is");
        (await server.Client.AskAsync("GET /store", "Accept-Datetime: soon")).Refuses(400, "Accept-Datetime must be a date");
    }

    [Fact]
    public async Task Versions_are_listed_compared_restored_and_forgotten()
    {
        await using var server = await StartAsync();

        var page = await JsonAsync("GET /versions?before=2&limit=1");
        Assert.Equal(1, page.GetProperty("versions").EnumerateArray().Single().GetProperty("version").GetInt32());
        var diff = await JsonAsync("GET /diff?from=1&to=2&limit=1");
        Assert.Equal("removed", diff.GetProperty("changes").EnumerateArray().Single().GetProperty("change").GetString());
        Assert.Equal((1, 1), (diff.GetProperty("added").GetInt32(), diff.GetProperty("removed").GetInt32()));

        Assert.Equal(204, (await server.Client.AskAsync("POST /versions?restore=1")).Status);
        Assert.Equal("", (await server.Client.AskAsync("GET /diff?from=1&to=3")).Body);
        Assert.Equal(204, (await server.Client.AskAsync("DELETE /versions?before=3")).Status);
        Assert.Equal(3, (await JsonAsync("GET /versions")).GetProperty("first").GetInt32());

        async Task<JsonElement> JsonAsync(string line) =>
            JsonElement.Parse((await server.Client.AskAsync(line, "Accept: application/json")).Body);
    }

    [Theory]
    [InlineData("POST /versions?restore=1", true, 403)]
    [InlineData("DELETE /versions?before=2", true, 403)]
    [InlineData("DELETE /versions", false, 400)]
    [InlineData("DELETE /versions?before=3", false, 404)]
    [InlineData("DELETE /store?default&as-of=1", false, 400)]
    [InlineData("DELETE /store?default&valid-at=2000-01-01", false, 400)]
    public async Task A_write_that_is_refused_leaves_the_versions(string line, bool isReadOnly, int status)
    {
        await using var server = await StartAsync(new() { ReadOnly = isReadOnly });

        Assert.Equal(status, (await server.Client.AskAsync(line)).Status);
        Assert.Equal([2, 1, 0], server.Database.Versions().Select(version => version.Number));
    }

    private static async Task<HostedServer> StartAsync(SparqlEndpointOptions? options = null)
    {
        var server = await HostedServer.StartAsync(options);
        server.Database.KeepHistory();
        server.Database.Update("INSERT DATA { <urn:s> <urn:p> 'old' }");
        server.Database.Update("CLEAR ALL ; INSERT DATA { <urn:s> <urn:p> 'new' }");
        return server;
    }
}
