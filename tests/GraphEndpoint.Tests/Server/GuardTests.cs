using System.Text;
using GraphEndpoint.Server;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.DependencyInjection;

namespace GraphEndpoint.Tests.Server;

public class GuardTests
{
    private const string Elsewhere = HostedServer.PretendedAddress + ": 192.0.2.1";
    private const string Insert = "INSERT DATA { <urn:s> <urn:p> <urn:o> }";
    private const string Token = "Authorization: Bearer write:secret";

    [Theory]
    [InlineData(Elsewhere, "another address than loopback.*--token")]
    [InlineData("X-Forwarded-For: 192.0.2.1", "behind a proxy.*--token")]
    [InlineData("Origin: https://other.example", "another origin")]
    [InlineData("Origin: http://127.0.0.1:1", "another origin")]
    [InlineData("Origin: null", "another origin")]
    [InlineData("Host: other.example", "--allow-host")]
    [InlineData("Host: localhost.other.example", "--allow-host")]
    [InlineData("Host: 127.0.0.1.other.example:80", "--allow-host")]
    public async Task By_default_only_this_machine_writes(string header, string reason)
    {
        await using var server = await HostedServer.StartAsync();
        await RefusesEveryWriteAsync(server, 403, reason, header);
        (await server.Client.AskAsync("GET /queries", header)).Refuses(403, reason);
        (await server.Client.AskAsync("DELETE /queries/1", header)).Refuses(403, reason);
        Assert.Empty(await server.StatementsAsync());

        Assert.Equal(204, (await server.Client.UpdateAsync(Insert, "Host: [::1]:80", "Origin: http://[::1]:80")).Status);
        Assert.Single(await server.StatementsAsync());
    }

    [Fact]
    public async Task A_server_that_also_listens_elsewhere_takes_no_writes_even_over_loopback()
    {
        await using var server = await HostedServer.StartAsync();
        server.Application.Services.GetRequiredService<IServer>().Features.Set<IServerAddressesFeature>(
            new ServerAddressesFeature { Addresses = { "http://127.0.0.1:1", "http://[::]:1" } });
        await RefusesEveryWriteAsync(server, 403, "--token");
        Assert.Equal(200, (await server.Client.QueryAsync("ASK {}", "Host: any.example")).Status);
    }

    [Fact]
    public async Task A_token_is_needed_on_every_address_and_does_not_excuse_a_foreign_origin()
    {
        await using var server = await HostedServer.StartAsync(new() { Token = "write:secret" });
        string[] wrong = ["Bearer write:secre", "Bearer write:secret2", "Bearer ", "write:secret", "Basic !", Basic("write:secret")];
        await Assert.AllAsync(wrong, each => RefusesEveryWriteAsync(server, 401, "--token", "Authorization: " + each));
        await RefusesEveryWriteAsync(server, 403, "another origin", Token, "Origin: https://other.example");
        Assert.Empty(await server.StatementsAsync());

        var challenges = (await server.Client.UpdateAsync(Insert)).Headers["WWW-Authenticate"];
        Assert.Equal(["Bearer", "Basic"], challenges.Select(challenge => challenge.Split(' ')[0]));
        Assert.Equal(204, (await server.Client.UpdateAsync(Insert, Elsewhere, "Host: any.example", Token)).Status);
        Assert.Equal(204, (await server.Client.UpdateAsync(Insert, "Authorization: " + Basic("anyone:write:secret"))).Status);
    }

    [Theory]
    [InlineData("/sparql?query=ASK{}")]
    [InlineData("/sparql")]
    [InlineData("/explain?query=ASK{}")]
    [InlineData("/store?default")]
    [InlineData("/metrics")]
    public async Task A_read_token_guards_all_but_the_probe(string target)
    {
        const string ReadToken = "Authorization: bearer read";
        await using var server = await HostedServer.StartAsync(new() { Token = "write:secret", ReadToken = "read" });
        (await server.Client.AskAsync("GET " + target)).Refuses(401, "--read-token");
        (await server.Client.AskAsync("GET " + target, ReadToken, "Host: other.example")).Refuses(403, "--allow-host");
        Assert.Equal(200, (await server.Client.AskAsync("GET " + target, ReadToken)).Status);
        Assert.Equal(200, (await server.Client.AskAsync("GET " + target, Token)).Status);
        Assert.Equal(200, (await server.Client.AskAsync("GET /healthz", "Host: other.example")).Status);
        await RefusesEveryWriteAsync(server, 401, "--token", ReadToken);
    }

    [Fact]
    public async Task A_read_token_alone_admits_no_writer()
    {
        await using var server = await HostedServer.StartAsync(new() { ReadToken = "read" });
        await RefusesEveryWriteAsync(server, 403, "--token", "Authorization: Bearer read");
    }

    [Fact]
    public async Task Read_only_refuses_even_the_token_and_says_so_in_the_description()
    {
        await using var server = await HostedServer.StartAsync(new() { ReadOnly = true, Token = "write:secret" });
        await RefusesEveryWriteAsync(server, 403, "--read-only", Token);
        Assert.Equal(200, (await server.Client.AskAsync("GET /queries", Token)).Status);
        Assert.DoesNotMatch("SPARQL11Update", await server.Client.GetStringAsync("/sparql"));
    }

    [Fact]
    public async Task A_named_host_reads_but_writes_only_with_a_token()
    {
        await using var server = await HostedServer.StartAsync(new() { AllowedHosts = ["data.example"] });
        Assert.Equal(200, (await server.Client.QueryAsync("ASK {}", "Host: DATA.example:8443")).Status);
        (await server.Client.QueryAsync("ASK {}", "Host: other.example", Elsewhere)).Refuses(403, "--allow-host");
        await RefusesEveryWriteAsync(server, 403, "behind a proxy", "Host: data.example");
    }

    [Fact]
    public async Task An_application_can_decide_by_itself_who_writes()
    {
        await using var server = await HostedServer.StartAsync(
            new() { AuthorizeWrite = context => context.Request.Headers["Role"] == "editor" });
        await RefusesEveryWriteAsync(server, 403, "the application");
        await RefusesEveryWriteAsync(server, 403, "another origin", "Role: editor", "Origin: https://other.example");
        Assert.Equal(204, (await server.Client.UpdateAsync(Insert, Elsewhere, "Role: editor")).Status);
    }

    [Fact]
    public async Task Reading_from_other_origins_can_be_narrowed()
    {
        const string Allowed = "Access-Control-Allow-Origin";
        await using var server = await HostedServer.StartAsync(new() { AllowedOrigins = ["https://App.example:443/"] });
        Assert.Equal(["https://app.example"], (await server.Client.QueryAsync("ASK {}", "Origin: https://app.example")).Headers[Allowed]);
        Assert.Empty((await server.Client.QueryAsync("ASK {}", "Origin: https://other.example")).Headers[Allowed]);
        Assert.Equal(["GET, HEAD"], (await server.Client.AskAsync("OPTIONS /store")).Headers["Access-Control-Allow-Methods"]);
    }

    [Fact]
    public void An_empty_token_is_no_token() => Assert.Throws<ArgumentException>(() => new SparqlEndpointOptions { Token = "" });

    private static string Basic(string pair) => "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes(pair));

    private static async Task RefusesEveryWriteAsync(HostedServer server, int status, string reason, params string[] headers)
    {
        var client = server.Client;
        string[] form = ["Content-Type: application/x-www-form-urlencoded", .. headers];
        string[] turtle = ["Content-Type: text/turtle", .. headers];
        Reply[] replies =
        [
            await client.UpdateAsync(Insert, headers),
            await client.SendAsync("POST /sparql", "update=" + Insert, form),
            await client.SendAsync("POST /query?update=" + Uri.EscapeDataString(Insert), "", form),
            await client.SendAsync("PUT /store?default", "<urn:s> <urn:p> 1 .", turtle),
            await client.SendAsync("POST /store/name", "<urn:s> <urn:p> 1 .", turtle),
            await client.AskAsync("DELETE /store", headers),
        ];
        Assert.All(replies, reply => reply.Refuses(status, reason));
    }
}
