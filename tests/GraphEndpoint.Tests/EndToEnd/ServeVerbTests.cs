using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using GraphEndpoint.Tests.Support;
using VDS.RDF.Query;

namespace GraphEndpoint.Tests.EndToEnd;

public class ServeVerbTests
{
    private const string AnyPort = "http://127.0.0.1:0";

    [UnixFact]
    public async Task Sigterm_stops_running_queries_and_removes_the_temporary_database()
    {
        using var command = new RunningCommand("serve", "--urls", AnyPort, "--slow-query", "0", Sample.Data);
        using var client = await command.ConnectAsync();
        using var unread = await client.GetAsync(Target(Sample.Endless), HttpCompletionOption.ResponseHeadersRead);
        Assert.Single(command.TemporaryFolders);

        using var kill = Process.Start("sh", ["-c", $"kill -TERM {command.Process.Id}"]);
        Assert.Equal(new Outcome(0, "", ""), await command.EndAsync());
        await Assert.ThrowsAsync<HttpRequestException>(() => unread.Content.CopyToAsync(Stream.Null));
    }

    [Fact]
    public async Task A_request_cannot_lengthen_the_server_s_timeout()
    {
        using var scratch = new ScratchFolder();
        using var command = new RunningCommand(
            "serve", "--urls", AnyPort, "--db", scratch.Root, "--timeout", "50ms", Sample.Data);
        using var client = await command.ConnectAsync();
        using var response = await client.GetAsync(Target(Sample.Silent) + "&timeout=1h");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
    }

    [Fact]
    public async Task A_port_in_use_is_one_line_of_error()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var outcome = await RunningCommand.RunAsync("serve", "--urls", $"http://{listener.LocalEndpoint}");
        Assert.Equal(1, outcome.Status);
        Assert.Matches(@"error: cannot listen on [^\n]*\n$", outcome.Errors);
    }

    [SharedFact]
    public async Task Published_data_answers_plain_http_and_an_unmodified_client()
    {
        const string Mondial = "PREFIX m: <http://www.semwebtech.org/mondial/10/meta#> ";
        using var command = new RunningCommand(
            ["serve", "--urls", AnyPort, .. Directory.GetFiles(Path.Combine(Folders.Shared, "data", "rdf"))]);
        using var http = await command.ConnectAsync();

        var inGraph = await http.GetStringAsync(
            Target("SELECT (COUNT(*) AS ?n) { GRAPH <https://schema.org/30.0> { ?s ?p ?o } }"));
        Assert.Contains("\"value\":\"17949\"", inGraph, StringComparison.Ordinal);

        var client = new SparqlQueryClient(http, http.BaseAddress);
        Assert.Equal(54, (await client.QueryWithResultSetAsync(Mondial + "SELECT ?c { ?c a m:Country }")).Count);
        Assert.True((await client.QueryWithResultSetAsync("ASK { ?unit a <http://qudt.org/schema/qudt/Unit> }")).Result);
        var cities = await client.QueryWithResultGraphAsync(Mondial + "CONSTRUCT WHERE { ?c a m:City }");
        Assert.Equal(1064, cities.Triples.Count);
    }

    private static string Target(string query) => "?query=" + Uri.EscapeDataString(query);
}
