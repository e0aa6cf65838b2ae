using GraphEndpoint.Tests.EndToEnd;
using VDS.RDF;
using VDS.RDF.Query;
using VDS.RDF.Storage;
using VDS.RDF.Update;

namespace GraphEndpoint.Tests.Clients;

/// <summary>The HTTP clients of dotNetRDF against <c>serve</c>.</summary>
public class DotNetRdfClientTests(SampleServer server) : IClassFixture<SampleServer>
{
    private SparqlQueryClient Queries => new(server.Client, server.Client.BaseAddress);

    private SparqlUpdateClient Updates => new(server.Client, new Uri(server.Client.BaseAddress!, "update"));

    [Theory]
    [InlineData(0)]
    [InlineData(5000)]
    public async Task Short_and_long_queries_are_answered(int padding)
    {
        // The client changes from GET to POST when a query is long.
        var pattern = "{ ?s ?p '地球'@ja }" + new string(' ', padding);
        var row = Assert.Single(await Queries.QueryWithResultSetAsync("SELECT ?s " + pattern));
        Assert.Equal("http://example.org/solar-system/Earth", row["s"].ToString());
        Assert.True((await Queries.QueryWithResultSetAsync("ASK " + pattern)).Result);
        var graph = await Queries.QueryWithResultGraphAsync("CONSTRUCT WHERE " + pattern);
        Assert.Equal("地球@ja", Assert.Single(graph.Triples).Object.ToString());
    }

    [Fact]
    public async Task An_update_is_seen_by_the_next_query()
    {
        const string Data = "{ GRAPH <urn:updated> { <urn:s> <urn:p> 'é & +' } }";
        await Updates.UpdateAsync("INSERT DATA " + Data);
        Assert.True((await Queries.QueryWithResultSetAsync("ASK " + Data)).Result);
        await Updates.UpdateAsync("DELETE DATA " + Data);
        Assert.False((await Queries.QueryWithResultSetAsync("ASK " + Data)).Result);
    }

    [Fact]
    public async Task Syntax_errors_become_the_client_s_exceptions()
    {
        await Assert.ThrowsAsync<RdfQueryException>(() => Queries.QueryWithResultSetAsync("SELECT * { ?s ?p }"));
        await Assert.ThrowsAsync<SparqlUpdateException>(() => Updates.UpdateAsync("INSERT DATA {"));
    }

    [Fact]
    public void The_graph_store_saves_extends_loads_and_deletes_a_graph()
    {
        var name = new Uri("http://example.org/graphs/stored");
        using var store = new SparqlHttpProtocolConnector(new Uri(server.Client.BaseAddress!, "store"));

        // The connector takes the name of a graph from its base IRI.
        using var graph = new Graph { BaseUri = name };
        graph.LoadFromString("<urn:a:s> <urn:a:p> \"é\"@fr, 1.50, [ <urn:a:q> true ] .", new VDS.RDF.Parsing.TurtleParser());
        store.SaveGraph(graph);
        Assert.True(store.HasGraph(name));

        var added = new Triple(new UriNode(name), new UriNode(name), new LiteralNode("added", false));
        store.UpdateGraph(name.AbsoluteUri, [added], []);
        graph.Assert(added);
        using var loaded = new Graph();
        store.LoadGraph(loaded, name);
        Assert.True(graph.Difference(loaded).AreEqual);

        store.DeleteGraph(name);
        Assert.False(store.HasGraph(name));
    }
}
