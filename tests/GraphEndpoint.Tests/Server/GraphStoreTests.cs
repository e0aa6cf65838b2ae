using System.Text;
using GraphEndpoint.Tests.EndToEnd;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Server;

public sealed class GraphStoreTests : IAsyncLifetime
{
    private const string Turtle = "Content-Type: text/turtle";
    private const string TriG = "Content-Type: application/trig";
    private const string Multipart = "Content-Type: multipart/form-data; boundary=b";
    private const string Triple = "<urn:s> <urn:p> <urn:o>";

    private HostedServer server = null!;

    private HttpClient Client => server.Client;

    public async Task InitializeAsync() => server = await HostedServer.StartAsync();

    public async Task DisposeAsync() => await server.DisposeAsync();

    [Theory]
    [InlineData("application/n-triples", Triple + " .")]
    [InlineData("application/n-quads", Triple + " <urn:g> .")]
    [InlineData("text/turtle; charset=utf-8", Triple + " .")]
    [InlineData("text/n3", Triple + " .")]
    [InlineData("application/trig", "{ " + Triple + " }")]
    [InlineData("application/octet-stream", "PREFIX u: <urn:> u:s u:p u:o .")]
    [InlineData("application/ld+json", """{ "@id": "urn:s", "urn:p": { "@id": "urn:o" } }""")]
    [InlineData("application/rdf+xml", """
        <RDF xmlns="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
        <Description r:about="urn:s"><p xmlns="urn:" r:resource="urn:o"/></Description></RDF>
        """)]
    [InlineData("application/trix", """
        <TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/">
        <graph><triple><uri>urn:s</uri><uri>urn:p</uri><uri>urn:o</uri></triple></graph></TriX>
        """)]
    public async Task Every_syntax_is_taken_plain_or_compressed(string type, string document)
    {
        const string Put = "PUT /store?graph=urn:g";
        var header = "Content-Type: " + type;
        Assert.Equal(201, (await Client.SendAsync(Put, document, header)).Status);
        Assert.Equal(204, (await Client.SendAsync(Put, Gzip.Of(document), header)).Status);
        Assert.Equal(204, (await Client.SendAsync(Put, Gzip.Of(Gzip.Of(document)), header, "Content-Encoding: gzip")).Status);
        Assert.Equal([Triple + " <urn:g>"], await server.StatementsAsync());
    }

    [Fact]
    public async Task Without_a_graph_the_target_is_the_whole_dataset()
    {
        await Client.SendAsync("POST /store", "<urn:old> { <urn:a> <urn:b> <urn:c> } _:g { <urn:a> <urn:b> 1 } <urn:a> <urn:b> 2 .", TriG);
        Assert.Equal(204, (await Client.SendAsync("PUT /store", $"<urn:g> {{ {Triple} }}", TriG)).Status);
        Assert.Equal(204, (await Client.SendAsync("POST /store", Triple + " .", TriG)).Status);
        Assert.Equal([Triple, Triple + " <urn:g>"], await server.StatementsAsync());
        Assert.Equal(["application/n-quads"], (await Client.AskAsync("GET /store")).Headers["Content-Type"]);
        Assert.Equal(Triple + " .\n", (await Client.AskAsync("GET /store?default", "Accept: application/n-triples")).Body);

        Assert.Equal(204, (await Client.AskAsync("DELETE /store?default")).Status);
        Assert.Equal([Triple + " <urn:g>"], await server.StatementsAsync());
        Assert.Equal(204, (await Client.AskAsync("DELETE /store")).Status);
        Assert.Empty(await server.StatementsAsync());
    }

    [Fact]
    public async Task A_posted_graph_gets_a_name_that_is_its_address_and_its_base()
    {
        var location = Assert.Single((await Client.SendAsync("POST /store", "<#s> <urn:p> <urn:o> .", Turtle)).Headers["Location"]);
        Assert.Equal([$"<{location}#s> <urn:p> <urn:o> <{location}>"], await server.StatementsAsync());
        Assert.Equal(200, (await Client.AskAsync("HEAD " + location)).Status);

        Assert.Equal(204, (await Client.SendAsync("PUT " + location, "", Turtle)).Status);
        (await Client.AskAsync("GET " + location)).Refuses(404, "no graph");
        (await Client.AskAsync("DELETE " + location)).Refuses(404, "no graph");
    }

    [Fact]
    public async Task The_files_of_a_form_are_added_together_or_not_at_all()
    {
        static MultipartFormDataContent Form(string second) => new()
        {
            { new ByteArrayContent(Gzip.Of("<urn:s> <urn:p> <urn:1> .")), "file", "a.nt.gz" },
            { new StringContent(second), "file", "b.ttl" },
        };

        (await Client.SendAsync("POST /store?default", Form("<urn:s> <urn:p> ."))).Refuses(400, "^b.ttl:1:17");
        Assert.Empty(await server.StatementsAsync());
        Assert.Equal(204, (await Client.SendAsync("POST /store?default", Form("<urn:s> <urn:p> <urn:2> ."))).Status);
        Assert.Equal(["<urn:s> <urn:p> <urn:1>", "<urn:s> <urn:p> <urn:2>"], await server.StatementsAsync());
    }

    [Theory]
    [InlineData(400, "upload:2:1", "PUT /store?graph=urn:g", "<urn:a> <urn:b> 1 .\n?", Turtle)]
    [InlineData(400, "in the graph <urn:other>", "PUT /store?graph=urn:g", "<urn:other> { <urn:a> <urn:b> 1 }", TriG)]
    [InlineData(400, "absolute IRI", "PUT /store?graph=", "", Turtle)]
    [InlineData(400, "name the graph once", "PUT /store?default&graph=urn:g", "", Turtle)]
    [InlineData(400, "name a graph", "DELETE /store?grpah=urn:other", "")]
    [InlineData(400, "name a graph", "DELETE /store/", "")]
    [InlineData(400, "not gzip", "PUT /store", "# plain", Turtle, "Content-Encoding: gzip")]
    [InlineData(400, "truncated", "PUT /store", "--b\r\nContent-Type: text/turtle\r\n\r\n#", Multipart)]
    [InlineData(400, "no file", "PUT /store", "--b--\r\n", Multipart)]
    [InlineData(400, "boundary", "PUT /store", "", "Content-Type: multipart/form-data")]
    [InlineData(405, "not PATCH", "PATCH /store", "")]
    [InlineData(415, "is empty", "PUT /store", "")]
    [InlineData(415, "cannot be told", "PUT /store", "what is this?")]
    [InlineData(415, "text/turtle", "PUT /store", Triple + " .", "Content-Type: application/x-www-form-urlencoded")]
    [InlineData(415, "gzip or zstd", "PUT /store", "", Turtle, "Content-Encoding: compress")]
    public async Task A_refused_request_changes_nothing(int status, string reason, string line, string body, params string[] headers)
    {
        await Client.SendAsync("PUT /store?graph=urn:g", Triple + " .", Turtle);
        (await Client.SendAsync(line, body, headers)).Refuses(status, reason);
        Assert.Equal([Triple + " <urn:g>"], await server.StatementsAsync());
    }

    [Fact]
    public async Task A_slow_upload_holds_up_no_other_writer_and_a_broken_one_leaves_nothing()
    {
        var document = string.Concat(Enumerable.Range(0, 50_000).Select(number => $"<urn:s> <urn:p> <urn:{number}> .\n"));
        var start = $"POST /store?default HTTP/1.1\r\nHost: localhost\r\n{Turtle}\r\nContent-Length: {document.Length}\r\n\r\n";
        await using var slow = await Client.BeginRawAsync(start + document[..^10]);
        await (await Client.BeginRawAsync(start + "<urn:broken> <urn:p> 1 .\n")).DisposeAsync();
        Assert.Equal(204, (await Client.UpdateAsync($"INSERT DATA {{ {Triple} }}")).Status);
        Assert.Equal([Triple], await server.StatementsAsync());

        await slow.WriteAsync(Encoding.ASCII.GetBytes(document[^10..]));
        Assert.Equal("HTTP/1.1 204 No Content", await new StreamReader(slow).ReadLineAsync().WaitAsync(RunningCommand.Patience));
        Assert.Equal(50_001, (await server.StatementsAsync()).Length);
    }
}
