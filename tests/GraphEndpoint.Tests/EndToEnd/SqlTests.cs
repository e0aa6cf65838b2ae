using System.Text.Json;
using GraphEndpoint.Tests.Server;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.EndToEnd.RunningCommand;

namespace GraphEndpoint.Tests.EndToEnd;

public class SqlTests
{
    private const string Count = "SELECT COUNT(*) AS n FROM TRIPLES";

    private const string Books = """
        <bookstore>
          <book category="children"><title lang="en">Harry Potter</title><price>12.50</price></book>
          <book category="travel"><title lang="de">Am Fluss</title><price>8</price></book>
        </bookstore>
        """;

    [Fact]
    public async Task A_document_is_queried_by_its_stem_and_a_file_by_its_extension()
    {
        const string Query = """
            -- The label above a text
            SELECT LABEL1.LABEL, LABEL2.LABEL FROM G1.ADJACENCY AS R, G1.LABEL AS LABEL1, G1.LABEL AS LABEL2
            WHERE LABEL1.V = R.V1 AND LABEL2.V = R.V2 AND LABEL2.LABEL = "Harry Potter"
            """;
        const string Expected = "LABEL1.LABEL,LABEL2.LABEL\r\ntitle,Harry Potter\r\n";
        using var scratch = new ScratchFolder();
        var (data, file) = (scratch.Write("G1.xml", Books), scratch.Write("above.sql", Query));
        Assert.Equal(Expected, await OutputOfAsync("query", "--data", data, "--format", "csv", "--sql", Query));
        Assert.Equal(Expected, await OutputOfAsync("query", "--data", data, "--format", "csv", "--file", file));
        Assert.Matches("cut2 .*\"Harry Potter\"", await OutputOfAsync("explain", "--data", data, "--file", file));
        Assert.Matches("agrees .*rows: 1;", await OutputOfAsync("verify", "--data", data, "--file", file));
    }

    [Fact]
    public async Task The_route_takes_a_url_a_form_or_a_body()
    {
        await using var server = await HostedServer.StartAsync(withSample: true);
        var (client, field) = (server.Client, "query=" + Uri.EscapeDataString(Count));
        Reply[] replies =
        [
            await client.AskAsync($"GET /sql?{field}", "Accept: text/csv"),
            await client.SendAsync("POST /sql", field, "Accept: text/csv", "Content-Type: application/x-www-form-urlencoded"),
            await client.SendAsync("POST /sql", Count, "Accept: text/csv", "Content-Type: application/sql"),
        ];
        Assert.All(replies, reply => Assert.Equal($"n\r\n{Sample.Statements}\r\n", reply.Body));

        var explained = await client.SendAsync("POST /explain?language=sql&format=text", Count, "Content-Type: application/sql");
        Assert.Contains("?TRIPLES_S", explained.Body, StringComparison.Ordinal);
        (await client.AskAsync("GET /sql")).Refuses(400, "'query' is missing");
        (await client.AskAsync("GET /sql?query=SELECT+*+FROM+TRIPLE")).Refuses(400, "did you mean 'TRIPLES'");
        (await client.SendAsync("POST /sql", "DROP ALL", "Content-Type: application/sparql-update")).Refuses(415, "application/sql");
    }

    [Fact]
    public async Task A_header_may_be_any_text()
    {
        await using var server = await HostedServer.StartAsync();
        var line = "GET /sql?query=" + Uri.EscapeDataString("SELECT SUBSTR(\"a<\", 2)");
        Assert.Equal("\"SUBSTR(\"\"a<\"\", 2)\"\r\n<\r\n", (await server.Client.AskAsync(line, "Accept: text/csv")).Body);
        var json = JsonElement.Parse((await server.Client.AskAsync(line)).Body);
        Assert.Equal("SUBSTR(\"a<\", 2)", json.GetProperty("head").GetProperty("vars")[0].GetString());
    }

    [Fact]
    public async Task A_rule_file_reports_a_twin_with_another_plan_and_the_place_of_an_error()
    {
        using var scratch = new ScratchFolder();
        var path = scratch.Write("x.rule", """
            data: :a :p 1 .
            case: other columns
            sql: SELECT S FROM TRIPLES
            twin: SELECT ?o { ?s ?p ?o }
            case: misspelled
            sql: SELECT S FROM TRIPLE
            """);
        var (status, output, _) = await PipeAsync([], "rules", "test", path);
        Assert.Equal(1, status);
        Assert.Matches(@"(?s)x.rule:4: the plans differ.*x.rule:6:20: there is no relation", output);
    }
}
