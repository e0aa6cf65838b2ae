using System.Text.Json;
using System.Text.Json.Nodes;
using GraphEndpoint.Server;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using static GraphEndpoint.Tests.Server.OpenApiDocument;

namespace GraphEndpoint.Tests.Server;

public class OpenApiTests
{
    private const string Form = "application/x-www-form-urlencoded";

    /// <summary>Whichever is filled first is in version 1.</summary>
    private static readonly string[] Graphs = ["/store?graph=urn:graph:space", "/store?default", "/store/space"];

    public static TheoryData<string> Described => [.. Operations];

    [Fact]
    public async Task Every_mapped_route_and_method_is_described_and_no_other()
    {
        await using var host = await StartAsync();
        var patterns = host.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
            .Select(endpoint => endpoint.RoutePattern.RawText!)
            .SelectMany(pattern => pattern.Contains("/{**") ? ["/store", "/store/{name}"] : new[] { pattern });
        List<string> mapped = [];
        foreach (var pattern in patterns)
        {
            var allowed = (await host.Client.AskAsync($"TRACE {pattern}")).Headers["Allow"];
            mapped.AddRange(allowed.Except(["HEAD", "OPTIONS"]).Select(method => $"{method} {pattern}"));
        }

        Assert.Equal(mapped.Order(), Operations.Order());
    }

    [Theory]
    [MemberData(nameof(Described))]
    public async Task The_examples_run_and_are_answered_as_described(string name)
    {
        var (method, path) = (name.Split(' ')[0], name.Split(' ')[1]);
        var item = Resolve(Root["paths"]![path]);
        var operation = item[method.ToLowerInvariant()]!;
        var parameters = new[] { item, operation }.SelectMany(owner => owner["parameters"]?.AsArray() ?? []).Select(Resolve).ToList();
        var usual = parameters.FindAll(each => each["required"] is not null || (string?)each["name"] is "query" or "graph");
        var bodies = BodiesOf(operation);
        Assert.NotEmpty(bodies);
        Assert.All(parameters, each => Assert.True(each["description"] is not null && ExamplesOf(each).Any(), $"{each}"));

        await using var host = await StartAsync();
        foreach (var body in bodies)
        {
            await RunAsync(usual, body);
        }

        foreach (var parameter in parameters.Except(usual))
        {
            var body = (string?)parameter["name"] switch
            {
                "using-graph-uri" or "using-named-graph-uri" => bodies.Find(body => body.Type == "application/sparql-update"),
                "references" or "id" or "idref" or "keep-whitespace" => bodies.Find(body => body.Type == "application/xml"),
                _ => bodies[0],
            };
            await RunAsync((string?)parameter["name"] == "default" ? [parameter] : [.. usual, parameter], body);
        }

        async Task RunAsync(List<JsonNode> given, (string? Type, string Text) body)
        {
            foreach (var graph in path == "/store" ? Graphs : Enumerable.Reverse(Graphs))
            {
                await host.Client.SendAsync($"PUT {graph}", "<urn:venus> a <urn:Planet> .", "Content-Type: text/turtle");
            }

            var line = $"{method} {TargetOf(path, given)}";
            var reply = await (body.Type is null
                ? host.Client.AskAsync(line)
                : host.Client.SendAsync(line, body.Text, $"Content-Type: {body.Type}"));

            // Nothing is running that could be cancelled.
            Assert.True(name == "DELETE /queries/{id}" ? reply.Status == 404 : reply.Status < 300, $"{line} {body}: {reply}");
            AssertDescribed(reply, operation);
        }
    }

    private static Task<HostApplication> StartAsync() => HostApplication.StartAsync(
        builder => builder.Services.AddGraphEndpoint(_ => CreateDatabase()), application => application.MapSparqlEndpoint());

    private static GraphDatabase CreateDatabase()
    {
        var database = GraphDatabase.CreateInMemory();
        database.KeepHistory();
        return database;
    }

    private static List<(string? Type, string Text)> BodiesOf(JsonNode operation) => operation["requestBody"] is not { } body
        ? [(null, "")]
        : [.. from type in Resolve(body)["content"]!.AsObject()
              from example in ExamplesOf(type.Value!)
              select (type.Key, type.Key == Form ? Encode(example.AsObject()) : example.ToString())];

    private static string TargetOf(string path, List<JsonNode> parameters)
    {
        var values = parameters.ToLookup(each => (string?)each["in"], each => KeyValuePair.Create($"{each["name"]}", each["example"]));
        var filled = values["path"].Aggregate(path, (text, value) => text.Replace($"{{{value.Key}}}", $"{value.Value}"));
        return values["query"].Any() ? $"{filled}?{Encode(values["query"])}" : filled;
    }

    private static string Encode(IEnumerable<KeyValuePair<string, JsonNode?>> fields) => string.Join(
        '&', fields.Select(field => $"{field.Key}={Uri.EscapeDataString($"{(field.Value is JsonArray list ? list[0] : field.Value)}")}"));

    private static void AssertDescribed(Reply reply, JsonNode operation)
    {
        var response = operation["responses"]![$"{reply.Status}"];
        Assert.True(response is not null, $"The status {reply.Status} is not described.");
        if (reply.Headers["Content-Type"].SingleOrDefault()?.Split(';')[0] is not { } type)
        {
            return;
        }

        var content = Resolve(response)["content"];
        var media = content?[type] ?? content?["*/*"];
        Assert.True(media is not null, $"The type {type} is not described.");
        if (type.EndsWith("json", StringComparison.Ordinal) && media["schema"] is { } schema)
        {
            var faults = ExamplesOf(media).Append(JsonNode.Parse(reply.Body)).SelectMany(value => Faults(value, schema, "$")).Distinct();
            Assert.True(!faults.Any(), JsonSerializer.Serialize(faults));
        }
    }
}
