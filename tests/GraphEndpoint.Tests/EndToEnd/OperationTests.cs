using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using GraphEndpoint.Tests.Server;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.EndToEnd;

/// <summary><c>serve</c> as an operator runs it.</summary>
public sealed class OperationTests : IDisposable
{
    private const string Insert = "INSERT DATA { <urn:s> <urn:p> 1 }";

    private static readonly string[] Serve = ["serve", "--urls", "http://127.0.0.1:0"];

    private readonly ScratchFolder scratch = new();

    private string Folder => scratch.PathOf("db");

    public void Dispose() => scratch.Dispose();

    [UnixFact]
    public async Task Sigterm_closes_the_door_and_lets_a_running_write_finish()
    {
        using var command = new RunningCommand([.. Serve, "--db", Folder]);
        using var client = await command.ConnectAsync();
        Assert.Equal(204, (await client.UpdateAsync(Insert)).Status);
        await using var upload = await client.BeginRawAsync(
            "POST /store?default HTTP/1.1\r\nHost: localhost\r\nContent-Type: text/turtle\r\nExpect: 100-continue\r\n"
            + "Content-Length: 100019\r\n\r\n");
        using var answer = new StreamReader(upload);
        Assert.Equal("HTTP/1.1 100 Continue", await answer.ReadLineAsync());

        // These bytes keep the upload above the web server's lowest rate during the pause.
        await upload.WriteAsync(Enumerable.Repeat((byte)' ', 100_000).ToArray());
        await TerminateAsync(command);
        await Assert.ThrowsAsync<SocketException>(async () =>
        {
            while (true)
            {
                await (await client.BeginRawAsync("")).DisposeAsync();
                await Task.Delay(20);
            }
        }).WaitAsync(RunningCommand.Patience);

        // Longer than a query would be given.
        await Task.Delay(2500);
        await upload.WriteAsync("<urn:s> <urn:p> 2 ."u8.ToArray());
        Assert.Matches("204 No Content", await answer.ReadToEndAsync());
        Assert.Equal(0, (await command.EndAsync()).Status);
        Assert.Equal(2, (await RunningCommand.OutputOfAsync("dump", "--db", Folder)).Count('\n'));
    }

    [Fact]
    public async Task A_server_is_the_only_writer_and_a_read_only_one_leaves_the_folder_untouched()
    {
        using (var command = new RunningCommand([.. Serve, "--db", Folder]))
        {
            using var client = await command.ConnectAsync();
            Assert.Equal(1, (await RunningCommand.RunAsync("load", "--db", Folder, Sample.Data)).Status);
            Assert.Equal(204, (await client.UpdateAsync(Insert)).Status);
        }

        var before = Listing();
        using (var command = new RunningCommand([.. Serve, "--db", Folder, "--read-only"]))
        {
            using var client = await command.ConnectAsync();
            Assert.Matches("true", (await client.QueryAsync("ASK { <urn:s> <urn:p> 1 }")).Body);
            (await client.UpdateAsync("CLEAR ALL")).Refuses(403, "--read-only");
        }

        Assert.Equal(before, Listing());

        List<(string, DateTime)> Listing() =>
            [.. Directory.GetFiles(Folder).Append(Folder).Order().Select(path => (path, File.GetLastWriteTimeUtc(path)))];
    }

    [UnixFact]
    public async Task The_json_log_has_writes_refusals_and_slow_queries_but_no_token()
    {
        using var command = new RunningCommand(
            new Dictionary<string, string> { ["GRAPH_ENDPOINT_TOKEN"] = "right-secret" },
            [.. Serve, "--log-format", "json", "--slow-query", "50ms", "--allow-host", "data.example", Sample.Data]);
        Assert.Matches("^Read 263", StateOf(await command.Process.StandardError.ReadLineAsync()).GetProperty("Text").GetString());
        var announcement = StateOf(await command.Process.StandardError.ReadLineAsync()).GetProperty("Text").GetString()!;
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(announcement.Split(' ')[^1]) };

        string[] proxied = ["Host: data.example", "X-Forwarded-For: 192.0.2.1", "X-Forwarded-Proto: https"];
        Assert.Matches("<https://data.example/sparql>", (await client.AskAsync("GET /sparql", proxied)).Body);
        await client.UpdateAsync(Insert, ["Authorization: Bearer wrong-secret", .. proxied]);
        await client.UpdateAsync(Insert, "Authorization: Bearer right-secret");
        await client.AskAsync("GET /sparql?timeout=100ms&query=" + Uri.EscapeDataString(Sample.Silent));
        await TerminateAsync(command);

        var log = (await command.EndAsync()).Errors;
        var events = log.Split('\n')[..^1].Select(StateOf).ToList();
        Assert.DoesNotMatch("secret", log);
        Assert.Contains(events, state => Has(state, "Status", "401") && Has(state, "Client", "192.0.2.1"));
        Assert.Contains(events, state => Has(state, "Operation", "update") && Has(state, "Added", "1"));
        Assert.Contains(events, state => Has(state, "Operation", "query") && Has(state, "Text", Sample.Silent.Replace("\n", "\\n")));

        static JsonElement StateOf(string? line) => JsonElement.Parse(line!).GetProperty("State");

        static bool Has(JsonElement state, string name, string value) =>
            state.TryGetProperty(name, out var field) && field.ToString() == value;
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Https_is_served_with_the_given_certificate(bool isPem)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await File.WriteAllBytesAsync(scratch.PathOf("site.pfx"), certificate.Export(X509ContentType.Pkcs12));
        var keyFile = scratch.Write("site.key", key.ExportPkcs8PrivateKeyPem());
        string[] files = isPem
            ? [scratch.Write("site.pem", certificate.ExportCertificatePem()), "--certificate-key", keyFile]
            : [scratch.PathOf("site.pfx")];
        using var command = new RunningCommand(["serve", "--urls", "https://127.0.0.1:0", "--certificate", .. files]);
        using var plain = await command.ConnectAsync();

        var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, _) => shown?.GetCertHashString() == certificate.Thumbprint;
        using var client = new HttpClient(handler) { BaseAddress = plain.BaseAddress };
        Assert.Equal(("https", 204), (client.BaseAddress!.Scheme, (await client.UpdateAsync(Insert)).Status));
    }

    [Fact]
    public async Task The_options_reach_the_endpoint()
    {
        using var remote = new DocumentServer();
        using var command = new RunningCommand(
        [
            .. Serve, "--token", "w", "--read-token", "r", "--max-query-size", "1KB", "--max-upload-size", "2KB", "--max-nesting", "2",
            "--allow-remote", remote.Url + "/a", "--allow-remote", remote.Url + "/b", "--allow-origin", "https://app.example",
            "--timeout", "0", "--max-wait", "0", "--max-concurrent-queries", "1", "--memory-limit", "64MB", "--log-level", "error",
        ]);
        using var client = await command.ConnectAsync();
        (await client.QueryAsync("ASK {}")).Refuses(401, "--read-token");
        client.DefaultRequestHeaders.Authorization = new("Bearer", "w");
        (await client.QueryAsync("ASK {{{}}}")).Refuses(400, "--max-nesting");
        (await client.QueryAsync(new string(' ', 1025))).Refuses(413, "1,024");
        (await client.SendAsync("PUT /store", new byte[2049], "Content-Type: text/turtle")).Refuses(413, "2,048");
        Assert.Equal(204, (await client.UpdateAsync($"LOAD <{remote.Serve("/b", "text/turtle", "")}>")).Status);
        Assert.Empty((await client.QueryAsync("ASK {}")).Headers["Access-Control-Allow-Origin"]);
    }

    [Fact]
    public async Task Sixty_four_busy_clients_see_no_error()
    {
        using var command = new RunningCommand([.. Serve, Sample.Data]);
        using var client = await command.ConnectAsync();
        await Task.WhenAll(Enumerable.Range(0, 64).Select(async number =>
        {
            for (var round = 0; round < 5; round++)
            {
                Assert.Equal(200, (await client.QueryAsync(Sample.Endless + " LIMIT 100")).Status);
                Assert.Equal(204, (await client.UpdateAsync($"INSERT DATA {{ <urn:{number}> <urn:p> {round} }}")).Status);
            }
        }));
        Assert.Equal($"n\r\n{Sample.Statements + 320}\r\n", (await client.QueryAsync(Sample.Count, "Accept: text/csv")).Body);
    }

    [Theory]
    [InlineData("--token", "")]
    [InlineData("--allow-remote", "data.example")]
    [InlineData("--allow-host", "https://data.example")]
    [InlineData("--urls", "https://127.0.0.1:0")]
    public async Task An_option_that_cannot_mean_what_was_meant_is_wrong_usage(string option, string value)
    {
        var outcome = await RunningCommand.RunAsync("serve", option, value);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(option, outcome.Errors, StringComparison.Ordinal);
    }

    private static async Task TerminateAsync(RunningCommand command)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {command.Process.Id}"]);
        await kill.WaitForExitAsync();
    }
}
