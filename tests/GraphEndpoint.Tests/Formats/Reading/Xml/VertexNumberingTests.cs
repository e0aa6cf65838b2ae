using GraphEndpoint.Formats;
using GraphEndpoint.Terms;
using static GraphEndpoint.Tests.Formats.Reading.Documents;

namespace GraphEndpoint.Tests.Formats.Reading.Xml;

public sealed class VertexNumberingTests : IDisposable
{
    private static readonly Iri Graph = new("urn:graph:doc");

    private readonly XmlDatabase data = new();

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData("mondial.xml.GZ", "urn:graph:mondial")]
    [InlineData("faust.tei.xml", "urn:graph:faust.tei")]
    [InlineData("Bücher #1 <100%>.xml", "urn:graph:Bücher%20%231%20%3C100%25%3E")]
    public void The_graph_is_named_after_the_file(string name, string graph) =>
        Assert.Equal(graph, data.Database.Load([data.Source("<a/>", name)]).VertexGraphs.Single().Graph.Value);

    [Fact]
    public void A_stream_needs_a_graph() =>
        Assert.Contains("--graph", Assert.Throws<GraphEndpointException>(() => data.Database.Load([Piped("<a k='v'/>")])).Message);

    [Fact]
    public void A_graph_that_exists_is_replaced_only_on_request_and_alone()
    {
        data.Database.Update("INSERT DATA { <u:a> <u:b> <u:c> }");
        data.Database.Load([data.Source("<a><b/></a>")]);
        var refusal = Assert.Throws<GraphEndpointException>(() => data.Database.Load([data.Source("<c/>")]));
        Assert.Matches("--replace.*--graph", refusal.Message);

        data.Load("<c/>");
        Assert.Equal(["0 c"], data.Pairs("ge:label"));
        Assert.Equal(["<u:a> <u:c>"], data.Pairs("<u:b>"));
    }

    [Fact]
    public void The_documents_of_one_load_are_numbered_in_their_order()
    {
        var sources = Enumerable.Range(0, 20).Select(index => index % 3 == 1
            ? data.Source("<u:a> <u:b> <u:c> .", $"{index}.nt")
            : data.Source($"<d{index}>{Repeat("<e/>", index == 0 ? 9999 : 9)}</d{index}>", $"{index}.xml"));
        var report = data.Database.Load([.. sources.Select(source => source with { Graph = Graph })], new() { Threads = 4 });

        Assert.Equal([new(Graph, 0, 10_120)], report.VertexGraphs);
        var roots = Enumerable.Range(0, 20).Where(index => index % 3 != 1).Select(index => $"d{index}");
        Assert.Equal(roots, data.Labels().Where(label => label != "e"));
        Assert.Equal(10_120, data.Labels().Count);
    }

    [Fact]
    public void A_later_load_numbers_on_after_the_highest_vertex_in_use()
    {
        data.Load($"<a>{Repeat("<b/>", 50)}</a>");
        data.Load("<a><b/></a>");
        Assert.Equal(2, Add());
        Assert.Equal(4, Add());

        data.Database.Update($"INSERT DATA {{ GRAPH {Graph} {{ <u:a> <u:b> <{Graph.Value}#0000000070> }} }}");
        Assert.Equal(71, Add());
        data.Database.Compact();
        Assert.Equal(73, Add());

        data.Database.Update($"INSERT DATA {{ GRAPH {Graph} {{ <{Graph.Value}#9999999998> <u:b> 1 }} }}");
        Assert.Contains("no vertex numbers left", Assert.Throws<GraphEndpointException>(() => Add()).Message);

        long Add() => data.Database.Load([data.Source("<c><d/></c>") with { Graph = Graph }]).VertexGraphs.Single().First;
    }

    [Fact]
    public void An_update_loads_XML_only_into_a_graph_that_it_names()
    {
        var options = new UpdateOptions { Fetch = (_, _) => data.Source("<a/>") };
        Assert.Contains("INTO GRAPH", Assert.Throws<GraphEndpointException>(() => data.Database.Update("LOAD <u:doc>", options)).Message);
        data.Database.Update("LOAD <u:doc> INTO GRAPH <u:g> ; LOAD <u:doc> INTO GRAPH <u:g>", options);
        Assert.Equal(["0 a", "1 a"], data.Pairs("ge:label"));
    }

    [Fact]
    public void A_dump_loads_as_the_same_graph()
    {
        data.Load("<a xmlns='my \"ns\"' xmlns:é='urn:{x}' xml:id='i' é:r='i'>\"\\\n<é:b é:k='&#9;'/></a>", new() { IdRefs = ["é:r"] });
        var statements = Dump(data.Database);

        using var copy = GraphDatabase.CreateTemporary();
        copy.Load([RdfSource.FromText(string.Join('\n', statements), RdfFormat.NQuads)]);
        Assert.Equal(statements, Dump(copy));
        Assert.Equal(7, copy.Load([data.Source("<c/>") with { Graph = Graph }]).VertexGraphs.Single().First);

        static List<string> Dump(GraphDatabase database)
        {
            using var dump = database.Dump();
            return [.. dump.ReadTerms().Select(row => $"{new Quad(row[0]!, row[1]!, row[2]!, row[3])}").Order(StringComparer.Ordinal)];
        }
    }
}
