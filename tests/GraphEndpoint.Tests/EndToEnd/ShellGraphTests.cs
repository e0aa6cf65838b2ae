using System.Text;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.EndToEnd.RunningCommand;

namespace GraphEndpoint.Tests.EndToEnd;

public sealed class ShellGraphTests : IDisposable
{
    private const string Books = """
        <bookstore>
          <book category="cooking"><title lang="en">Soups</title><price>12.00</price></book>
          <book category="children"><title lang="en">Harry Potter</title><price>20.00</price></book>
        </bookstore>
        """;

    private const string Schema = """
        <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
          <xs:element name="a">
            <xs:complexType>
              <xs:attribute name="key" type="xs:ID"/>
              <xs:attribute name="to" type="xs:IDREF"/>
            </xs:complexType>
          </xs:element>
        </xs:schema>
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_document_is_loaded_listed_queried_and_deleted()
    {
        var outcome = await ShellAsync($"""
            LOADXML "G1" "{scratch.Write("2 books.xml", Books)}" IGNOREIDIDREF
            LISTGRAPHS
            SELECT LABEL1.LABEL, LABEL2.LABEL FROM G1.ADJACENCY AS R, G1.LABEL AS LABEL1, G1.LABEL AS LABEL2
            WHERE LABEL1.V = R.V1 AND LABEL2.V = R.V2 AND LABEL2.LABEL = "Harry Potter"
            DELETEGRAPH "G1"
            LISTGRAPHS
            EXIT
            """);

        Assert.Equal((0, "Graph added.\nGraph with name <G1> removed.\n"), (outcome.Status, outcome.Errors));
        Assert.Matches(@"^Known graphs: 1\nName: <G1> #Vertices: <19> #Statements: <\d+>\n", outcome.Output);
        Assert.EndsWith(
            """
            ╭──────────────┬────────────────╮
            │ LABEL1.LABEL │ LABEL2.LABEL   │
            ├──────────────┼────────────────┤
            │ "title"      │ "Harry Potter" │
            ├──────────────┼────────────────┤
            │ LABEL1.LABEL │ LABEL2.LABEL   │
            ╰──────────────┴────────────────╯
            1 row
            Known graphs: 0

            """,
            outcome.Output);
    }

    [Fact]
    public async Task The_options_of_a_load_shape_its_graph()
    {
        var plain = scratch.Write("plain.xml", "<a key='x' to='x'/>");
        var typed = scratch.Write("typed.xml", "<!DOCTYPE a [<!ATTLIST a key ID #IMPLIED to IDREF #IMPLIED>]><a key='x' to='x'> </a>");
        var linked = scratch.Write(
            "linked.xml", "<a xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:noNamespaceSchemaLocation='a.xsd' key='x' to='x'/>");
        var rdf = scratch.Write("knows.ttl", "<urn:a> <urn:knows> <urn:b> . <urn:b> <urn:knows> <urn:a> .");

        var outcome = await ShellAsync($$"""
            loadxml a "{{plain}}"
            loadxml b "{{plain}}" useXsdFile "{{scratch.Write("a.xsd", Schema)}}"
            loadxml c "{{plain}}" useIdIdrefDescriptorList id key idref "from, a@to"
            loadxml d "{{typed}}" useDtd keepWhitespace
            loadxml e "{{typed}}" dontUseIdIdref
            loadxml f "{{linked}}" useXsdSchemaLocation
            loadrdf g "{{rdf}}" vertexModel
            loadrdf <urn:h> "{{rdf}}"
            listgraphs
            setformat csv
            SELECT ?g { GRAPH ?g { ?a <urn:graph-endpoint:ref:to> ?a } } ORDER BY ?g
            """);

        Assert.True(outcome.Status == 0, outcome.Errors);
        string[] sizes = ["<a> #Vertices: <5>", "<b> #Vertices: <1>", "<d> #Vertices: <2>", "<e> #Vertices: <5>", "<g> #Vertices: <4>"];
        Assert.All(sizes, size => Assert.Contains(size, outcome.Output));
        Assert.EndsWith("<urn:h> #Statements: <2>\ng\r\nurn:graph:b\r\nurn:graph:c\r\nurn:graph:d\r\nurn:graph:f\r\n", outcome.Output);
    }

    [Fact]
    public async Task A_command_that_fails_says_why_and_changes_nothing()
    {
        var books = scratch.Write("books.xml", Books);

        var outcome = await ShellAsync($"""
            LOADXML G1 "{books}"
            LOADXML G1 "{books}"
            LOADXML G2 "{books}" USEMAGIC
            LOADXML G2 "{books}
            LOADXML G2 "{scratch.Write("broken.xml", "<a><b></a>")}"
            LOADRDF G2 missing.ttl
            LOADRDF G2
            DELETEGRAPH G2
            DELETEGRAPH G1 G2
            LISTGRAPHS
            """);

        string[] messages =
        [
            "2: a graph with name <G1> exists already", "not 'USEMAGIC'", "4: the quote at column 12 is not closed", "broken.xml:1:",
            "6: missing.ttl: no such file", "7: LOADRDF needs the path", "8: there is no graph with name <G2> to remove",
            "9: DELETEGRAPH does not expect 'G2'",
        ];
        Assert.All(messages, message => Assert.Contains(message, outcome.Errors));
        Assert.StartsWith("Known graphs: 1\nName: <G1> #Vertices: <19>", outcome.Output);
        Assert.Equal(1, outcome.Status);
    }

    [Fact]
    public async Task The_languages_mix_unless_one_is_forced()
    {
        var outcome = await ShellAsync(
            """
            PREFIX ge: <urn:graph-endpoint:>

            -- Prefixes are for SPARQL only.
            SELECT COUNT(*) AS n FROM books.LABEL L
            SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?v ge:label "title" } }
            SETLANGUAGE SQL
            SELECT ?s {}
            """,
            scratch.Write("books.xml", Books), "--format", "csv");

        Assert.Equal((1, "n\r\n19\r\nn\r\n2\r\n"), (outcome.Status, outcome.Output));
        Assert.Contains("error: stdin:7:8: ", outcome.Errors);
    }

    private static Task<Outcome> ShellAsync(string script, params string[] arguments) =>
        PipeAsync(Encoding.UTF8.GetBytes(script), ["shell", .. arguments]);
}
