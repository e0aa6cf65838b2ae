using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Server;

public sealed class XmlUploadTests : IAsyncLifetime
{
    private const string Xml = "Content-Type: application/xml";

    private HostedServer server = null!;

    private HttpClient Client => server.Client;

    public async Task InitializeAsync() => server = await HostedServer.StartAsync();

    public async Task DisposeAsync() => await server.DisposeAsync();

    [Fact]
    public async Task Posting_numbers_on_and_putting_starts_again()
    {
        Assert.Equal(201, (await Client.SendAsync("POST /store?graph=urn:g", "<a/>", Xml)).Status);
        Assert.Equal(204, (await Client.SendAsync("POST /store?graph=urn:g", Gzip.Of("<b/>"), "Content-Type: text/xml")).Status);
        Assert.Equal("0 a,1 b", await LabelsAsync());

        Assert.Equal(204, (await Client.SendAsync("PUT /store?graph=urn:g&format=xml-graph", "<html/>", Xml)).Status);
        Assert.Equal("0 html", await LabelsAsync());
        await Client.SendAsync("PUT /store?graph=urn:g&vertex-model=true", "<u:s> <u:p> 1 .", "Content-Type: text/turtle");
        Assert.Equal("0 u:s,1 u:p,2 1", await LabelsAsync());
        (await Client.SendAsync("PUT /store?default", "<a/>", Xml)).Refuses(400, "needs a name");
    }

    [Fact]
    public async Task Parameters_name_the_references_and_headers_carry_the_warnings()
    {
        var reply = await Client.SendAsync("PUT /store?graph=urn:g&references=none&id=k&idref=a@to", "<a k='x' to='x ü'/>", Xml);
        Assert.Equal("0 a", await LabelsAsync());
        Assert.Contains("upload:1:10: the reference to='?' is dangling", Assert.Single(reply.Headers["Graph-Endpoint-Warning"]));
        (await Client.SendAsync("PUT /store?graph=urn:g&references=all", "<a/>", Xml)).Refuses(400, "linked-xsd");
    }

    [Fact]
    public async Task An_upload_reads_no_file_of_the_server()
    {
        using var scratch = new ScratchFolder();
        var document = $"<!DOCTYPE a [<!ENTITY e SYSTEM '{scratch.Write("secret.txt", "secret")}'>]><a>&e;</a>";
        (await Client.SendAsync("PUT /store?graph=urn:g", document, Xml)).Refuses(400, "secret.txt");

        using var form = new MultipartFormDataContent { { new StringContent(document), "file", scratch.PathOf("doc.xml") } };
        (await Client.SendAsync("PUT /store?graph=urn:g", form)).Refuses(400, "secret.txt");
        Assert.Empty(await server.StatementsAsync());
    }

    private async Task<string> LabelsAsync()
    {
        const string Query = "PREFIX ge: <urn:graph-endpoint:> SELECT (ge:number(?v) AS ?n) ?l FROM <urn:g> { ?v ge:label ?l } ORDER BY ?v";
        var reply = await Client.QueryAsync(Query, "Accept: text/csv");
        return string.Join(',', reply.Body.Replace(',', ' ').Split("\r\n", StringSplitOptions.RemoveEmptyEntries).Skip(1));
    }
}
