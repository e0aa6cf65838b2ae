using System.Net;
using System.Text;
using System.Text.Json;
using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Terms;
using VDS.RDF.Query;

namespace GraphEndpoint.Tests.EndToEnd;

public class ProtocolTests(SampleServer server) : IClassFixture<SampleServer>
{
    private const string Form = "application/x-www-form-urlencoded";
    private const string Direct = "application/sparql-query";

    [Theory]
    [InlineData("GET", "/sparql?query=SELECT+(%22%C3%A9%2B%22+AS+?x){}", null, null)]
    [InlineData("GET", "/sparql/?query=SELECT+(%22%C3%A9%2B%22+AS+?x){}&default-graph-uri=&timeout=&other=1", null, null)]
    [InlineData("POST", "/query?planner=edmonds", Form, "query=SELECT+(%22%C3%A9%2B%22+AS+?x){}&rules=none")]
    [InlineData("POST", "/sparql", Direct + "; charset=\"UTF-8\"", "SELECT (\"é+\" AS ?x) {}")]
    public async Task A_query_comes_in_three_ways(string method, string target, string? contentType, string? body)
    {
        using var response = await SendAsync(method, target, contentType, body, accept: "text/csv");
        Assert.Equal("x\r\né+\r\n", await response.Content.ReadAsStringAsync());
        Assert.Equal("text/csv; charset=utf-8", response.Content.Headers.ContentType?.ToString());
        Assert.Empty(response.Headers.TransferEncoding);
        Assert.Equal(["*"], response.Headers.GetValues("Access-Control-Allow-Origin"));
    }

    [Theory]
    [InlineData("", "1")]
    [InlineData("?default-graph-uri=urn:g2", "2")]
    [InlineData("?default-graph-uri=urn:g1&default-graph-uri=urn:g2", "1 2")]
    [InlineData("?named-graph-uri=urn:g2", "urn:g2")]
    public async Task Dataset_parameters_replace_the_query_s_own(string parameters, string expected)
    {
        const string Query = "SELECT ?x FROM <urn:g1> { { ?s ?p ?x } UNION { GRAPH ?x { ?s ?p ?o } } } ORDER BY ?x";
        using var response = await SendAsync("POST", "/sparql" + parameters, Direct, Query, accept: "text/csv");
        Assert.Equal($"x {expected} ", (await response.Content.ReadAsStringAsync()).ReplaceLineEndings(" "));
    }

    [Theory]
    [InlineData(400, "GET", "/sparql?query=ASK{}&query=ASK{}", null, null)]
    [InlineData(400, "GET", "/sparql?default-graph-uri=urn:g1", null, null)]
    [InlineData(400, "GET", "/sparql?query=ASK{}&default-graph-uri=relative", null, null)]
    [InlineData(400, "GET", "/sparql?query=ASK{}&rules=no-such-pipeline", null, null)]
    [InlineData(400, "GET", "/sparql?query=ASK{}&planner=guess", null, null)]
    [InlineData(400, "GET", "/sparql?query=ASK{}&timeout=soon", null, null)]
    [InlineData(400, "GET", "/sparql?update=CLEAR+ALL", null, null)]
    [InlineData(400, "POST", "/sparql", Form, "")]
    [InlineData(400, "POST", "/sparql", Form, "query=ASK{}%23%E9")]
    [InlineData(400, "POST", "/sparql?query=ASK{}", Direct, "ASK {}")]
    [InlineData(400, "POST", "/update", Direct, "ASK {}")]
    [InlineData(400, "POST", "/update", Form, "update=CLEAR+ALL&query=ASK{}")]
    [InlineData(405, "GET", "/update?update=CLEAR+ALL", null, null)]
    [InlineData(405, "PUT", "/sparql?query=ASK{}", Form, "")]
    [InlineData(406, "GET", "/sparql?query=ASK{}", null, null, "text/turtle")]
    [InlineData(406, "POST", "/sparql", Direct, "SELECT (\"\\b\" AS ?x) {}", "application/sparql-results+xml")]
    [InlineData(415, "POST", "/sparql", "text/plain", "ASK {}")]
    [InlineData(415, "POST", "/sparql", null, "query=ASK{}")]
    [InlineData(415, "POST", "/sparql", Direct + "; charset=UTF-16", "ASK {}")]
    [InlineData(503, "POST", "/sparql?timeout=50ms", Direct, Sample.Silent)]
    public async Task A_refusal_is_a_problem_document(
        int status, string method, string target, string? contentType, string? body, string? accept = null)
    {
        using var response = await SendAsync(method, target, contentType, body, accept);
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        Assert.Equal(status, JsonElement.Parse(await response.Content.ReadAsStringAsync()).GetProperty("status").GetInt32());
    }

    [Fact]
    public async Task A_syntax_error_has_line_and_column()
    {
        using var response = await SendAsync("POST", "/sparql", Direct, "SELECT *\n{ ?s ?p }");
        var problem = JsonElement.Parse(await response.Content.ReadAsStringAsync());
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Equal((2, 9), (problem.GetProperty("line").GetInt32(), problem.GetProperty("column").GetInt32()));
    }

    [Fact]
    public async Task A_large_result_streams_whole()
    {
        using var response = await SendAsync("POST", "/sparql", Direct, Sample.Endless + " LIMIT 5000", accept: "text/plain");
        Assert.True(response.Headers.TransferEncodingChunked);
        Assert.Equal(5001, (await response.Content.ReadAsStringAsync()).Count('\n'));
    }

    [Fact]
    public async Task A_result_that_fails_after_it_began_is_broken_off()
    {
        var query = $"SELECT ?x {{ VALUES ?x {{ {string.Concat(Enumerable.Repeat("'a' ", 3000))} '\\b' }} }} ORDER BY DESC(?x)";
        await Assert.ThrowsAsync<HttpRequestException>(() => SendAsync("POST", "/sparql", Direct, query, "application/xml"));
    }

    [Fact]
    public async Task A_long_query_fits_in_a_url() => Assert.Contains(
        "true", await server.Client.GetStringAsync($"?query=ASK{new string('+', 50_000)}{{}}"), StringComparison.Ordinal);

    [Fact]
    public async Task A_preflight_allows_posting_a_query()
    {
        using var response = await SendAsync("OPTIONS", "/sparql");
        Assert.Equal(HttpStatusCode.NoContent, response.StatusCode);
        Assert.Equal(["*"], response.Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.Matches("POST", response.Headers.GetValues("Access-Control-Allow-Methods").Single());
        Assert.Matches("Content-Type", response.Headers.GetValues("Access-Control-Allow-Headers").Single());
    }

    [Fact]
    public async Task A_bare_get_describes_the_service()
    {
        const string Sd = "http://www.w3.org/ns/sparql-service-description#";
        var facts = RdfReader.ReadAll(RdfSource.FromText(await server.Client.GetStringAsync("/sparql"), RdfFormat.Turtle));
        var endpoint = new Iri(server.Client.BaseAddress!.AbsoluteUri);
        Assert.Contains(new Quad(endpoint, new Iri(Sd + "endpoint"), endpoint), facts);
        Assert.Contains(new Quad(endpoint, new Iri(Sd + "resultFormat"), new Iri("http://www.w3.org/ns/formats/RDF_XML")), facts);
    }

    [Fact]
    public async Task Open_api_lists_routes_that_answer_and_every_format()
    {
        var document = JsonElement.Parse(await server.Client.GetStringAsync("/openapi/v1.json"));
        var result = document.GetProperty("components").GetProperty("responses").GetProperty("Result").GetProperty("content");
        Assert.Equal(ResultFormats.All.Select(info => info.MediaType), result.EnumerateObject().Select(type => type.Name));

        var paths = document.GetProperty("paths").EnumerateObject().Where(path => !path.Value.TryGetProperty("$ref", out _)).ToList();
        Assert.Contains(paths, path => path.Name == "/store");
        await Assert.AllAsync(paths.Where(path => path.Name != "/healthz"), async path =>
        {
            using var response = await SendAsync("OPTIONS", path.Name);
            var listed = path.Value.EnumerateObject().Select(method => method.Name.ToUpperInvariant()).Except(["PARAMETERS"]);
            Assert.Equal(response.Content.Headers.Allow.Except(["HEAD", "OPTIONS"]).Order(), listed.Order());
        });
    }

    [Fact]
    public async Task An_unmodified_client_library_gets_its_answers()
    {
        var client = new SparqlQueryClient(server.Client, server.Client.BaseAddress);
        var planets = await client.QueryWithResultSetAsync(await File.ReadAllTextAsync(Sample.PathOf("planets.rq")));
        Assert.Equal((8, "水星@ja"), (planets.Count, planets[0]["name"].ToString()));
        Assert.True((await client.QueryWithResultSetAsync("ASK { ?s ?p ?o }")).Result);
        Assert.Equal(Sample.Statements, (await client.QueryWithResultGraphAsync("CONSTRUCT WHERE { ?s ?p ?o }")).Triples.Count);
    }

    private async Task<HttpResponseMessage> SendAsync(
        string method, string target, string? contentType = null, string? body = null, string? accept = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), target);
        request.Content = body is null ? null : new ByteArrayContent(Encoding.UTF8.GetBytes(body));
        if (contentType is not null)
        {
            request.Content?.Headers.Add("Content-Type", contentType);
        }

        request.Headers.Add("Accept", accept ?? "*/*");
        return await server.Client.SendAsync(request);
    }
}
