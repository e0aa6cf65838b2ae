using GraphEndpoint.Server;
using GraphEndpoint.Tests.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using static GraphEndpoint.Tests.Server.HostApplication;

namespace GraphEndpoint.Tests.Server;

public class HostApplicationTests
{
    private const string Insert = "INSERT DATA { <urn:a> <urn:b> <urn:c> }";
    private const string Proxied = "X-Forwarded-For: 192.0.2.1";

    [Theory]
    [InlineData("POST /update", "application/sparql-update", Insert)]
    [InlineData("POST /sparql", "application/sparql-update", Insert)]
    [InlineData("POST /query", "application/x-www-form-urlencoded", "update=" + Insert)]
    [InlineData("PUT /store?default", "text/turtle", "<urn:a> <urn:b> <urn:c> .")]
    public async Task Only_the_write_policy_admits_a_write_and_never_from_another_site(string line, string type, string body)
    {
        await using var host = await WithAsync(options => options.WritePolicy = "editors");
        var anonymous = await WriteAsync();
        Assert.Equal((401, "Role"), (anonymous.Status, anonymous.Headers["WWW-Authenticate"].Single()));
        Assert.Equal(403, (await WriteAsync(Reader)).Status);
        (await WriteAsync(Editor, "Origin: https://other.example")).Refuses(403, "another origin");
        (await WriteAsync(Editor, "Origin: null")).Refuses(403, "another origin");
        (await WriteAsync(Editor, "Sec-Fetch-Site: same-site")).Refuses(403, "another origin");
        Assert.Contains("false", (await host.Client.QueryAsync("ASK { ?s ?p ?o }")).Body);

        Assert.Equal(204, (await WriteAsync(Editor, Proxied)).Status);
        Assert.Contains("true", (await host.Client.QueryAsync("ASK { ?s ?p ?o }")).Body);

        Task<Reply> WriteAsync(params string[] headers) => host.Client.SendAsync(line, body, [$"Content-Type: {type}", .. headers]);
    }

    [Fact]
    public async Task The_read_policy_guards_all_but_probes_and_admits_no_writer()
    {
        await using var host = await WithAsync(options => options.ReadPolicy = "staff");
        foreach (var path in new[] { "/sparql", "/store", "/metrics", "/rules", "/explain?query=ASK{}" })
        {
            Assert.Equal(401, (await host.Client.AskAsync($"GET {path}")).Status);
            Assert.Equal(200, (await host.Client.AskAsync($"GET {path}", Reader)).Status);
        }

        Assert.Equal(200, (await host.Client.AskAsync("GET /healthz")).Status);
        Assert.Equal(204, (await host.Client.AskAsync("OPTIONS /sparql")).Status);
        (await host.Client.UpdateAsync(Insert, Editor)).Refuses(403, "no WritePolicy");
    }

    [Fact]
    public async Task Running_queries_are_for_writers_and_a_token_stands_in_for_the_policies()
    {
        await using var host = await WithAsync(options =>
            (options.ReadPolicy, options.WritePolicy, options.Token) = ("staff", "editors", "t"));
        Assert.Equal(403, (await host.Client.AskAsync("GET /queries", Reader)).Status);
        Assert.Equal(200, (await host.Client.AskAsync("GET /queries", Editor)).Status);
        Assert.Equal(204, (await host.Client.UpdateAsync(Insert, "Authorization: Bearer t")).Status);
        Assert.Equal(401, (await host.Client.UpdateAsync(Insert, "Authorization: Bearer wrong")).Status);
    }

    [Fact]
    public async Task RequireAuthorization_guards_the_routes_under_a_prefix_and_no_others()
    {
        await using var host = await StartAsync(builder => builder.Services.AddGraphEndpoint(_ => GraphDatabase.CreateTemporary()), app =>
        {
            app.MapGroup("/space").MapSparqlEndpoint().RequireAuthorization();
            app.MapGet("/{page}", (string page) => page);
        });
        Assert.Equal(401, (await host.Client.AskAsync("GET /space/sparql?query=ASK{}")).Status);
        Assert.Equal(200, (await host.Client.AskAsync("GET /space/sparql?query=ASK{}", Reader)).Status);
        (await host.Client.AskAsync("DELETE /space/store", Editor, Proxied)).Refuses(403, "behind a proxy");
        Assert.Equal("sparql", (await host.Client.AskAsync("GET /sparql")).Body);
    }

    [Fact]
    public async Task The_application_keeps_its_own_routes()
    {
        string[] paths = ["/", "/healthz", "/metrics", "/openapi/v1.json", "/assets/site.css", "/store/checkout"];
        await using var host = await StartAsync(builder => builder.Services.AddGraphEndpoint(_ => GraphDatabase.CreateTemporary()), app =>
        {
            app.MapSparqlEndpoint();
            Array.ForEach(paths, path => app.Map(path, context => context.Response.WriteAsync("own")));
        });
        foreach (var path in paths)
        {
            Assert.Equal("own", (await host.Client.AskAsync($"GET {path}", "Host: shop.example")).Body);
        }

        Assert.Equal(200, (await host.Client.QueryAsync("ASK {}")).Status);
    }

    [Fact]
    public async Task Options_bind_from_configuration()
    {
        await using var host = await StartAsync(
            builder =>
            {
                builder.Configuration.AddInMemoryCollection([new("G:ReadOnly", "true"), new("G:AllowedHosts:0", "data.example")]);
                builder.Services.AddGraphEndpoint(_ => GraphDatabase.CreateTemporary()).BindConfiguration("G");
            },
            app => app.MapSparqlEndpoint());
        Assert.Equal(200, (await host.Client.QueryAsync("ASK {}", "Host: data.example")).Status);
        (await host.Client.UpdateAsync(Insert)).Refuses(403, "takes no writes");
    }

    [Fact]
    public async Task The_container_closes_what_it_opened_and_nothing_else()
    {
        using var scratch = new ScratchFolder();
        var folder = scratch.PathOf("db");
        await using (var host = await StartAsync(builder => builder.Services.AddGraphEndpoint(folder), app => app.MapSparqlEndpoint()))
        {
            Assert.Equal(204, (await host.Client.UpdateAsync(Insert)).Status);
        }

        using var database = GraphDatabase.Open(folder);
        await using (var host = await StartAsync(builder => builder.Services.AddGraphEndpoint(database), app => app.MapSparqlEndpoint()))
        {
            Assert.Same(database, host.Services.GetRequiredService<GraphDatabase>());
            Assert.Contains("urn:a", (await host.Client.AskAsync("GET /store")).Body);
        }

        // Writing needs the folder's lock, and a database that is open.
        database.Update("CLEAR ALL");
    }

    [Fact]
    public async Task A_missing_database_or_policy_is_an_error_at_the_start()
    {
        await using var app = Build(_ => { });
        Assert.Contains("AddGraphEndpoint", Assert.Throws<InvalidOperationException>(() => app.MapSparqlEndpoint()).Message);
        using var database = GraphDatabase.CreateTemporary();
        var error = Assert.Throws<InvalidOperationException>(() => app.MapSparqlEndpoint(database, new() { WritePolicy = "nobody" }));
        Assert.Contains("'nobody'", error.Message);
    }

    private static Task<HostApplication> WithAsync(Action<SparqlEndpointOptions> configure) => StartAsync(
        builder => builder.Services.AddGraphEndpoint(_ => GraphDatabase.CreateTemporary()).Configure(configure),
        app => app.MapSparqlEndpoint());
}
