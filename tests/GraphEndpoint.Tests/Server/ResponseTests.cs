using System.Diagnostics.Metrics;
using System.IO.Compression;
using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Tests.EndToEnd;
using Microsoft.Extensions.DependencyInjection;

namespace GraphEndpoint.Tests.Server;

public sealed class ResponseTests : IAsyncLifetime
{
    private const string EndlessGraph = "CONSTRUCT { [] <urn:p> ?c } { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o }";

    private HostedServer server = null!;

    public static TheoryData<string> Formats => [.. ResultFormats.All.Select(info => info.Name)];

    public async Task InitializeAsync() => server = await HostedServer.StartAsync(new() { Timeout = null }, withSample: true);

    public async Task DisposeAsync() => await server.DisposeAsync();

    [Theory]
    [InlineData("gzip, deflate", 20, "gzip")]
    [InlineData("gzip", 2000, "gzip")]
    [InlineData("gzip, br", 20, "br")]
    [InlineData("br", 2000, "br")]
    [InlineData("br;q=0.5, *", 20, "gzip")]
    [InlineData("gzip;q=0, deflate", 2000, null)]
    [InlineData("gzip;q=0.5, identity", 20, null)]
    [InlineData("gzip, br", 0, null)]
    public async Task A_response_is_compressed_as_accepted_unless_it_is_tiny(string accepted, int rows, string? coding)
    {
        var target = Target($"{Sample.Endless} LIMIT {rows}");
        var plain = await server.Client.GetStringAsync(target);
        server.Client.DefaultRequestHeaders.Add("Accept-Encoding", accepted);
        using var response = await server.Client.GetAsync(target);
        Assert.Equal(coding, response.Content.Headers.ContentEncoding.SingleOrDefault());
        Assert.Contains("Accept-Encoding", response.Headers.Vary);

        var body = await response.Content.ReadAsStreamAsync();
        using var content = new StreamReader(coding switch
        {
            "gzip" => new GZipStream(body, CompressionMode.Decompress),
            "br" => new BrotliStream(body, CompressionMode.Decompress),
            _ => body,
        });
        Assert.Equal(plain, await content.ReadToEndAsync());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_result_that_is_cut_short_ends_in_a_reset_connection(string format)
    {
        var info = ResultFormats.FromName(format)!.Value.Info();
        var target = Target(info.Kinds.Contains(ResultKind.Solutions) ? Sample.Endless : EndlessGraph);
        foreach (var (version, coding) in new[] { ("1.0", "identity"), ("1.0", "gzip"), ("1.1", "identity"), ("1.1", "br") })
        {
            await using var connection = await server.Client.BeginRawAsync(
                $"GET {target} HTTP/{version}\r\nHost: localhost\r\nAccept: {info.MediaType}\r\nAccept-Encoding: {coding}\r\n\r\n");
            Assert.Equal("HTTP/1.1 200 OK", await new StreamReader(connection).ReadLineAsync().WaitAsync(RunningCommand.Patience));
            await server.Client.AskAsync($"DELETE /queries/{(await server.RunningAsync(1))[0].GetProperty("id")}");
            await Assert.ThrowsAsync<IOException>(() => connection.CopyToAsync(Stream.Null).WaitAsync(RunningCommand.Patience));
            await server.RunningAsync(0);
        }
    }

    [Fact]
    public async Task A_long_result_arrives_whole_over_http_1_0()
    {
        var target = Target(Sample.Endless + " LIMIT 5000");
        await using var connection = await server.Client.BeginRawAsync($"GET {target} HTTP/1.0\r\n\r\n");
        var response = await new StreamReader(connection).ReadToEndAsync().WaitAsync(RunningCommand.Patience);
        Assert.EndsWith(await server.Client.GetStringAsync(target), response, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Metrics_count_what_happened_for_prometheus_and_for_a_listener()
    {
        await server.Client.QueryAsync("ASK {}");
        await server.Client.QueryAsync("ASK {");
        await server.Client.UpdateAsync("INSERT DATA { <urn:s> <urn:p> 1, 2 }");
        var lines = (await server.Client.GetStringAsync("/metrics")).Split('\n')[..^1];
        Assert.All(lines, line => Assert.Matches("""^(# (HELP|TYPE) \w+ .+|\w+({\w+="[^"]*"(,\w+="[^"]*")*})? [\d.E+-]+)$""", line));
        Assert.Contains("graph_endpoint_requests_total{route=\"/sparql\",status=\"200\"} 1", lines);
        Assert.Contains("graph_endpoint_requests_total{route=\"/sparql\",status=\"400\"} 1", lines);
        Assert.Contains("graph_endpoint_operation_duration_seconds_bucket{operation=\"query\",le=\"+Inf\"} 2", lines);
        Assert.Contains("graph_endpoint_statements_added_total 2", lines);
        Assert.Contains("graph_endpoint_commits_total 2", lines);
        Assert.Contains($"graph_endpoint_statements {Sample.Statements + 2}", lines);

        var (own, heard) = (server.Application.Services.GetRequiredService<IMeterFactory>(), new Dictionary<string, double>());
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == own && instrument.Meter.Name == "GraphEndpoint")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>((instrument, value, _, _) => heard[instrument.Name] = value);
        listener.Start();
        listener.RecordObservableInstruments();
        Assert.Equal(2, heard["graph_endpoint_statements_added_total"]);
    }

    private static string Target(string query) => "/sparql?query=" + Uri.EscapeDataString(query);
}
