using System.Text.Json;
using GraphEndpoint.Server;
using GraphEndpoint.Server.Site;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Browser;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace GraphEndpoint.Tests.Server;

/// <summary>How the workbench is served. What needs the bundle is skipped along with the tests in a browser.</summary>
public sealed class WorkbenchTests
{
    private const string Html = "Accept: text/html,*/*;q=0.8";

    [BrowserFact]
    public async Task Only_the_page_and_its_files_need_no_token()
    {
        await using var server = await HostedServer.StartAsync(new() { ReadToken = "secret" });
        var page = await server.Client.AskAsync("GET /", Html);
        var policy = page.Headers["Content-Security-Policy"].Single();
        Assert.Contains("assets/workbench.js", page.Body);
        Assert.Contains("default-src 'none'", policy);
        Assert.DoesNotMatch("unsafe|http", policy);
        Assert.NotEqual(policy, (await server.Client.AskAsync("GET /", Html)).Headers["Content-Security-Policy"].Single());
        Assert.Contains("== @codemirror/view", (await server.Client.AskAsync("GET /assets/licenses.txt")).Body);

        (await server.Client.AskAsync("GET /")).Refuses(401, "read-token");
        (await server.Client.AskAsync("POST /check")).Refuses(401, "read-token");
        (await server.Client.AskAsync("GET /", Html, "Host: other.example")).Refuses(403, "--allow-host");
        Assert.Contains("sparql?query=", (await server.Client.AskAsync("GET /", "Accept: */*", "Authorization: Bearer secret")).Body);
    }

    [BrowserFact]
    public async Task Files_are_compressed_and_sent_only_if_changed()
    {
        await using var server = await HostedServer.StartAsync();
        var script = await server.Client.AskAsync("HEAD /assets/workbench.js", "Accept-Encoding: br");
        Assert.Equal(["br"], script.Headers["Content-Encoding"]);
        var known = $"If-None-Match: {script.Headers["ETag"].Single()}";
        Assert.Equal(304, (await server.Client.AskAsync("GET /assets/workbench.js", known)).Status);
        Assert.Equal(200, (await server.Client.AskAsync("GET /assets/workbench.css", known)).Status);
        (await server.Client.AskAsync("GET /assets/index.html")).Refuses(404, "no file");
    }

    [BrowserFact]
    public async Task Under_a_prefix_the_page_gets_its_slash_and_its_tiles()
    {
        using var database = GraphDatabase.CreateTemporary();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        await using var application = builder.Build();
        application.MapGroup("/a/b").MapSparqlEndpoint(database, new() { MapTiles = "https://{s}.tiles.example/{z}/{x}/{y}?a=\"&b" });
        await application.StartAsync();

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(application.Urls.Single()) };
        client.DefaultRequestHeaders.Accept.ParseAdd("text/html");
        using var page = await client.GetAsync("/a/b?c");
        Assert.Equal("/a/b/?c", page.RequestMessage!.RequestUri!.PathAndQuery);
        Assert.Contains("img-src 'self' data: https://*.tiles.example;", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Contains("{y}?a=&quot;&amp;b\"", await page.Content.ReadAsStringAsync());
        Assert.StartsWith("<svg", await client.GetStringAsync("/a/b/assets/icon.svg"));
    }

    [Theory]
    [InlineData("https://tiles.example/{z}/{x}.png")]
    [InlineData("https://tiles.example/{z}/{x}/{y}?key={key}")]
    [InlineData("https://tiles.example; script-src */{z}/{x}/{y}")]
    [InlineData("https://{z}.example/{x}/{y}")]
    [InlineData("file:///{z}/{x}/{y}")]
    public void A_bad_template_for_tiles_is_refused(string template) =>
        Assert.Contains("is not a URL template", Assert.Throws<GraphEndpointException>(() => MapTiles.Parse(template)).Message);

    [Theory]
    [InlineData("query=ASK {}", null)]
    [InlineData("update=INSERT DATA { <a> <b> <c> }", null)]
    [InlineData("query=ASK { a:b ?p ?o }", 7)]
    [InlineData("update=CLEAR IT", 7)]
    [InlineData("language=sql&query=SELECT X FROM TRIPLES", 8)]
    public async Task Check_finds_the_place_of_a_fault_and_runs_nothing(string form, int? column)
    {
        await using var server = await HostedServer.StartAsync();
        var reply = await server.Client.SendAsync("POST /check", form, "Content-Type: application/x-www-form-urlencoded");
        var answer = JsonElement.Parse(reply.Body);
        Assert.Equal((200, column is null), (reply.Status, answer.GetProperty("valid").GetBoolean()));
        Assert.Equal(column, answer.TryGetProperty("column", out var found) ? found.GetInt32() : null);
        Assert.Empty(await server.StatementsAsync());
    }
}
