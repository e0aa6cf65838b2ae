using GraphEndpoint.Terms;
using VDS.RDF;
using VDS.RDF.Parsing.Handlers;
using VDS.RDF.Storage;
using VDS.RDF.Storage.Management;
using BlankNode = GraphEndpoint.Terms.BlankNode;

namespace GraphEndpoint.DotNetRdf;

/// <summary>Takes the place of <see cref="InMemoryManager"/>, or of the connector of any other store.</summary>
/// <remarks>Any number of threads may use it at once. Each call that writes is one transaction.</remarks>
/// <param name="database">It remains the caller's to dispose.</param>
/// <param name="settings">How <c>Query</c> and <c>Update</c> evaluate their text.</param>
public sealed class GraphDatabaseStorage(GraphDatabase database, QuerySettings? settings = null) : IUpdateableStorage
{
    private readonly NodeMapper nodes = NodeMapper.Of(database ?? throw new ArgumentNullException(nameof(database)));
    private readonly RequestRunner runner = new(database, settings);

    IStorageServer? IStorageProvider.ParentServer => null;

    bool IStorageCapabilities.IsReady => true;

    bool IStorageCapabilities.IsReadOnly => false;

    bool IStorageCapabilities.UpdateSupported => true;

    bool IStorageCapabilities.DeleteSupported => true;

    bool IStorageCapabilities.ListGraphsSupported => true;

    IOBehaviour IStorageCapabilities.IOBehaviour => IOBehaviour.GraphStore | IOBehaviour.CanUpdateTriples;

    /// <inheritdoc/>
    public object Query(string sparqlQuery) =>
        ResultDelivery.Collect((rdfHandler, resultsHandler) => runner.Query(sparqlQuery, rdfHandler, resultsHandler));

    /// <inheritdoc/>
    public void Query(IRdfHandler? rdfHandler, ISparqlResultsHandler? resultsHandler, string sparqlQuery) =>
        runner.Query(sparqlQuery, rdfHandler, resultsHandler);

    /// <inheritdoc/>
    public void Update(string sparqlUpdate) => runner.Update(sparqlUpdate);

    /// <inheritdoc/>
    public void LoadGraph(IGraph g, Uri? graphUri) => LoadGraph(g, graphUri?.OriginalString);

    /// <inheritdoc/>
    public void LoadGraph(IGraph g, string? graphUri) => LoadGraph(new GraphHandler(g), graphUri);

    /// <inheritdoc/>
    public void LoadGraph(IRdfHandler handler, Uri? graphUri) => LoadGraph(handler, graphUri?.OriginalString);

    /// <inheritdoc/>
    public void LoadGraph(IRdfHandler handler, string? graphUri)
    {
        ArgumentNullException.ThrowIfNull(handler);
        Guarded(() =>
        {
            using var rows = TriplesOf(database, NameOf(graphUri));
            new ResultDelivery(nodes).SendTriples(rows.Select(row => new[] { row[0], row[1], row[2] }), handler);
        });
    }

    /// <summary>Replaces the graph of the same name, or the default graph if it has none.</summary>
    public void SaveGraph(IGraph g)
    {
        ArgumentNullException.ThrowIfNull(g);
        Write(transaction =>
        {
            var name = NameOf(g.Name);
            Clear(transaction, name);
            Change(transaction.Add, g.Triples, name);
        });
    }

    /// <inheritdoc/>
    public void UpdateGraph(IRefNode? graphName, IEnumerable<Triple>? additions, IEnumerable<Triple>? removals) =>
        Write(transaction => Change(transaction, NameOf(graphName), additions, removals));

    /// <inheritdoc/>
    public void UpdateGraph(Uri? graphUri, IEnumerable<Triple>? additions, IEnumerable<Triple>? removals) =>
        UpdateGraph(graphUri?.OriginalString, additions, removals);

    /// <inheritdoc/>
    public void UpdateGraph(string? graphUri, IEnumerable<Triple>? additions, IEnumerable<Triple>? removals) =>
        Write(transaction => Change(transaction, NameOf(graphUri), additions, removals));

    /// <inheritdoc/>
    public void DeleteGraph(Uri? graphUri) => DeleteGraph(graphUri?.OriginalString);

    /// <inheritdoc/>
    public void DeleteGraph(string? graphUri) => Write(transaction => Clear(transaction, NameOf(graphUri)));

    /// <summary>The graphs that have statements and are named by an IRI.</summary>
    public IEnumerable<Uri> ListGraphs() => [.. Names().OfType<Iri>().Select(iri => new Uri(iri.Value))];

    /// <summary>The named graphs that have statements. The label of a blank node follows <c>_:</c>.</summary>
    public IEnumerable<string> ListGraphNames() =>
        [.. Names().Select(name => name is BlankNode node ? $"_:{nodes.LabelOf(node)}" : ((Iri)name).Value)];

    /// <summary>Leaves the database open.</summary>
    public void Dispose()
    {
    }

    private static ResultRows TriplesOf(QueryTarget target, Term? graph) => graph switch
    {
        null => target.Select("SELECT ?s ?p ?o { ?s ?p ?o }"),
        Iri => target.Select("SELECT ?s ?p ?o { GRAPH ?name { ?s ?p ?o } }", new() { ["name"] = graph }),
        _ => target.Select("SELECT ?s ?p ?o { GRAPH ?g { ?s ?p ?o } FILTER (sameTerm(?g, ?name)) }", new() { ["name"] = graph }),
    };

    private static void Clear(GraphTransaction transaction, Term? graph)
    {
        if (graph is not BlankNode)
        {
            transaction.Update(graph is null ? "CLEAR DEFAULT" : $"DROP SILENT GRAPH {TermValues.Checked(graph)}");
            return;
        }

        // SPARQL has no way to name such a graph.
        foreach (var row in TriplesOf(transaction, graph).ToList())
        {
            transaction.Remove(new(row[0]!, row[1]!, row[2]!, graph));
        }
    }

    private static void Guarded(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is GraphEndpointException or ArgumentException)
        {
            throw new RdfStorageException(error.Message, error);
        }
    }

    private void Write(Action<GraphTransaction> work) => Guarded(() => database.Transact(work));

    private void Change(GraphTransaction transaction, Term? graph, IEnumerable<Triple>? additions, IEnumerable<Triple>? removals)
    {
        Change(transaction.Remove, removals, graph);
        Change(transaction.Add, additions, graph);
    }

    private void Change(Action<Terms.Quad> change, IEnumerable<Triple>? triples, Term? graph)
    {
        foreach (var triple in triples ?? [])
        {
            change(nodes.ToQuad(triple, graph));
        }
    }

    private List<Term> Names()
    {
        List<Term> names = [];
        Guarded(() => names.AddRange(database.Select("SELECT ?g { GRAPH ?g {} }").Select(row => row[0]!)));
        return names;
    }

    private Term? NameOf(IRefNode? name) => name is null ? null : nodes.ToTerm(name);

    private Term? NameOf(string? name) => name switch
    {
        null or "" => null,
        ['_', ':', .. var label] => nodes.NodeOf(label),
        _ => new Iri(name),
    };
}
