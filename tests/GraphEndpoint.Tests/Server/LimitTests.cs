using GraphEndpoint.Tests.EndToEnd;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Server;

public class LimitTests
{
    private const string Turtle = "Content-Type: text/turtle";

    [Fact]
    public async Task A_query_s_size_counts_wherever_and_however_it_comes()
    {
        await using var server = await HostedServer.StartAsync(new() { MaxQuerySize = 1000 });
        var (client, fitting) = (server.Client, "ASK {}".PadRight(1000));
        string[] packed = ["Content-Type: application/sparql-query", "Content-Encoding: gzip"];
        Assert.Equal(200, (await client.QueryAsync(fitting)).Status);
        Assert.Equal(200, (await client.SendAsync("POST /sparql", Gzip.Of(fitting), packed)).Status);
        Reply[] replies =
        [
            await client.QueryAsync(fitting + " "),
            await client.QueryAsync(fitting + " ", "Transfer-Encoding: chunked"),
            await client.SendAsync("POST /sparql", Gzip.Of(fitting + " "), packed),
            await client.AskAsync("GET /explain?query=" + fitting.Replace(' ', '+')),
            await client.UpdateAsync("CLEAR ALL".PadRight(1001)),
        ];
        Assert.All(replies, reply => reply.Refuses(413, "1,000 bytes that --max-query-size"));
    }

    [Fact]
    public async Task An_upload_s_size_counts_after_every_kind_of_decompression()
    {
        using var remote = new DocumentServer();
        await using var server = await HostedServer.StartAsync(new() { MaxUploadSize = 1000, AllowedRemotePrefixes = [remote.Url] });
        var (client, fitting) = (server.Client, "<urn:s> <urn:p> 1 .".PadRight(1000));
        var half = Gzip.Of(fitting[..501]);
        Reply[] replies =
        [
            await client.SendAsync("PUT /store", fitting + " ", Turtle),
            await client.SendAsync("PUT /store", fitting + " ", Turtle, "Transfer-Encoding: chunked"),
            await client.SendAsync("PUT /store", Gzip.Of(fitting + " "), Turtle, "Content-Encoding: gzip"),
            await client.SendAsync("PUT /store", Gzip.Of(fitting + " "), Turtle),
            await client.SendAsync("PUT /store", new MultipartFormDataContent
            {
                { new ByteArrayContent(half), "file", "a.ttl.gz" }, { new ByteArrayContent(half), "file", "b.ttl.gz" },
            }),
            await client.UpdateAsync($"LOAD <{remote.Serve("/a", "text/turtle", Gzip.Of(fitting + " "))}>"),
        ];
        Assert.All(replies, reply => reply.Refuses(413, "--max-upload-size"));
        Assert.Empty(await server.StatementsAsync());
        Assert.Equal(204, (await client.SendAsync("PUT /store", Gzip.Of(fitting), Turtle)).Status);
    }

    [Fact]
    public async Task The_web_server_s_own_limit_of_30_MB_does_not_apply()
    {
        await using var server = await HostedServer.StartAsync();
        var blankLines = new byte[31_000_000];
        Array.Fill(blankLines, (byte)'\n');
        Assert.Equal(204, (await server.Client.SendAsync("PUT /store", blankLines, "Content-Type: application/n-triples")).Status);
    }

    [Fact]
    public async Task Nesting_and_memory_are_bounded()
    {
        await using var server = await HostedServer.StartAsync(new() { MaxNesting = 3, MemoryLimit = 1 << 20 }, withSample: true);
        Assert.Equal(200, (await server.Client.QueryAsync("ASK {{{}}}")).Status);
        (await server.Client.QueryAsync("ASK {{{{}}}}")).Refuses(400, "--max-nesting");
        (await server.Client.UpdateAsync("INSERT {} WHERE {{{{}}}}")).Refuses(400, "--max-nesting");
        (await server.Client.QueryAsync("SELECT (GROUP_CONCAT(STR(?c)) AS ?all) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"))
            .Refuses(400, "--memory-limit");
    }

    [Fact]
    public async Task An_update_that_runs_out_of_time_changes_nothing()
    {
        await using var server = await HostedServer.StartAsync(new() { Timeout = TimeSpan.FromMilliseconds(200) }, withSample: true);
        var update = $"INSERT DATA {{ <urn:s> <urn:p> 1 }}; INSERT {{ <urn:s> <urn:p> ?sum }} WHERE {{ {Sample.Silent} }}";
        (await server.Client.UpdateAsync(update)).Refuses(503, "0.2s, set by --timeout; nothing was changed");
        Assert.Equal(Sample.Statements, server.Database.GetStatistics().Statements);
    }

    [Fact]
    public async Task A_full_server_refuses_queries_but_can_still_be_watched_written_to_and_relieved()
    {
        await using var server = await HostedServer.StartAsync(
            new() { MaxConcurrentQueries = 1, MaxWait = TimeSpan.FromMilliseconds(20), Timeout = null }, withSample: true);
        var (client, endless) = (server.Client, server.Client.QueryAsync(Sample.Silent));
        var entry = (await server.RunningAsync(1))[0];
        Assert.Equal(("query", Sample.Silent), (entry.GetProperty("operation").GetString(), entry.GetProperty("text").GetString()));

        var refusal = await client.QueryAsync("ASK {}");
        refusal.Refuses(503, "--max-concurrent-queries");
        Assert.Equal(["1"], refusal.Headers["Retry-After"]);
        Assert.Equal("ok\n", await client.GetStringAsync("/healthz"));
        Assert.Matches("running_requests{access=\"read\"} 1\n", await client.GetStringAsync("/metrics"));
        Assert.Equal(204, (await client.UpdateAsync("INSERT DATA { <urn:s> <urn:p> 1 }")).Status);

        var cancel = $"DELETE /queries/{entry.GetProperty("id")}";
        Assert.Equal(204, (await client.AskAsync(cancel)).Status);
        (await endless).Refuses(503, "cancelled by " + cancel);
        (await client.AskAsync(cancel)).Refuses(404, "is running");
        Assert.Equal(200, (await client.QueryAsync("ASK {}")).Status);
    }

    [Fact]
    public async Task Requests_beyond_the_limit_wait_their_turn()
    {
        await using var server = await HostedServer.StartAsync(new() { MaxConcurrentQueries = 2, MaxWait = null }, withSample: true);
        var replies = await Task.WhenAll(Enumerable.Range(0, 64).Select(number => number % 2 == 0
            ? server.Client.QueryAsync(Sample.Endless + " LIMIT 200")
            : server.Client.UpdateAsync($"INSERT DATA {{ <urn:s> <urn:p> {number} }}")));
        Assert.Equal([200, 204], replies.Select(reply => reply.Status).Distinct());
        Assert.Equal(Sample.Statements + 32, server.Database.GetStatistics().Statements);
    }

    [Fact]
    public async Task A_client_that_hangs_up_cancels_its_update()
    {
        await using var server = await HostedServer.StartAsync(new() { Timeout = null }, withSample: true);
        var update = $"INSERT DATA {{ <urn:s> <urn:p> 1 }}; INSERT {{ <urn:s> <urn:p> ?sum }} WHERE {{ {Sample.Silent} }}";
        await using (await server.Client.BeginRawAsync(
            $"POST /update HTTP/1.0\r\nContent-Type: application/sparql-update\r\nContent-Length: {update.Length}\r\n\r\n{update}"))
        {
            await server.RunningAsync(1);
        }

        await server.RunningAsync(0);
        Assert.Equal(Sample.Statements, server.Database.GetStatistics().Statements);
    }
}
