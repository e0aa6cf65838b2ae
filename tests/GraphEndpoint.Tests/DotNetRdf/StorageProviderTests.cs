using GraphEndpoint.DotNetRdf;
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Storage;
using VDS.RDF.Update;
using static GraphEndpoint.Tests.DotNetRdf.Twins;

namespace GraphEndpoint.Tests.DotNetRdf;

public sealed class StorageProviderTests : IDisposable
{
    private static readonly Uri G = new("http://e.example/g");

    private readonly Twins twins = new();

    public void Dispose() => twins.Dispose();

    [Fact]
    public void Saving_replaces_a_graph() => OnBoth(storage =>
    {
        storage.SaveGraph(GraphOf("_:x :p _:y . _:y :p _:x, '01'^^xsd:integer, 'é'@fr .", G));
        storage.SaveGraph(GraphOf(":only :this 1 ."));
    });

    [Fact]
    public void Updating_adds_and_removes() => OnBoth(storage =>
    {
        storage.UpdateGraph(new UriNode(G), GraphOf(":z :in [] .").Triples, GraphOf(":a :in 1, 99 .").Triples);
        storage.UpdateGraph((IRefNode?)null, GraphOf(":z :n 4 .").Triples, null);
    });

    [Fact]
    public void A_loaded_blank_node_can_be_removed() => OnBoth(storage =>
    {
        var graph = new Graph();
        storage.LoadGraph(graph, (Uri?)null);
        storage.UpdateGraph((IRefNode?)null, null, [graph.Triples.Single(triple => triple.Subject is IBlankNode)]);
    });

    [Fact]
    public void A_deleted_graph_is_not_listed() => OnBoth(storage =>
    {
        storage.DeleteGraph(G);
        storage.DeleteGraph("http://e.example/absent");
        storage.Update(Prefixes + "INSERT DATA { GRAPH :new { :a :b :c } }");
        var named = storage.ListGraphNames().Where(name => name is not (null or ""));
        Assert.Equal(["http://e.example/h", "http://e.example/new"], named.Order());
    });

    [Fact]
    public void Errors_have_the_same_types() => OnBoth(storage =>
    {
        Assert.Throws<RdfParseException>(() => storage.Query("SELECT * { ?s ?p }"));
        Assert.Throws<RdfParseException>(() => storage.Update("INSERT NOTHING"));
        Assert.Throws<SparqlUpdateException>(() => storage.Update(Prefixes + "CREATE GRAPH :g"));
    });

    [Fact]
    public void A_persistent_triple_store_writes_through() => OnBoth(storage =>
    {
        var store = new PersistentTripleStore(storage);
        store[new UriNode(G)].Assert(GraphOf(":z :in 9 .").Triples);
        store.Flush();
    });

    [Fact]
    public void Blank_nodes_of_another_database_are_new_here()
    {
        using var other = new Twins();
        var graph = new Graph(new UriNode(G));
        other.Ours.LoadGraph(graph, "");
        twins.Ours.SaveGraph(graph);
        const string Homes = "SELECT DISTINCT ?h { { :a :home ?h } UNION { GRAPH :g { :a :home ?h } } }";
        Assert.Equal(2, twins.Database.Select(Prefixes + Homes).Count());
    }

    [Fact]
    public void A_graph_can_be_named_by_a_blank_node()
    {
        twins.Ours.UpdateGraph(new BlankNode("name"), GraphOf(":a :b :c .").Triples, null);
        var name = twins.Ours.ListGraphNames().Single(name => name.StartsWith("_:", StringComparison.Ordinal));
        var graph = new Graph();
        twins.Ours.LoadGraph(graph, name);
        Assert.Single(graph.Triples);
        twins.Ours.DeleteGraph(name);
        Assert.Equal(new GraphDatabaseStorage(twins.Database).ListGraphs().Select(uri => uri.OriginalString), twins.Ours.ListGraphNames());
    }

    [Fact]
    public void A_graph_that_is_not_RDF_leaves_the_old_one()
    {
        var graph = GraphOf(":a :b :c .", G);
        graph.Assert(graph.CreateLiteralNode("subject"), graph.CreateUriNode(G), graph.CreateUriNode(G));
        Assert.Contains("literal", Assert.Throws<RdfStorageException>(() => twins.Ours.SaveGraph(graph)).Message);
        Assert.Throws<RdfStorageException>(() => twins.Ours.DeleteGraph("urn:not an IRI>"));
        twins.AssertSameData();
    }

    private static Graph GraphOf(string turtle, Uri? name = null)
    {
        var graph = new Graph(name is null ? null : new UriNode(name));
        graph.LoadFromString(Prefixes + turtle, new TurtleParser());
        return graph;
    }

    private void OnBoth(Action<IUpdateableStorage> code)
    {
        code(twins.Theirs);
        code(twins.Ours);
        twins.AssertSameData();
    }
}
