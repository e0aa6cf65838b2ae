using GraphEndpoint.Formats;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Formats.Reading.Xml;

/// <summary>A database and a folder of documents to load into it. Queries see all graphs, and give vertices as numbers.</summary>
internal sealed class XmlDatabase : IDisposable
{
    private const string Prefixes = $"PREFIX ge: <{Ge.Namespace}> PREFIX ref: <{Ge.ReferencePrefix}> PREFIX axis: <{Ge.AxisPrefix}> ";

    public ScratchFolder Folder { get; } = new();

    public GraphDatabase Database { get; } = GraphDatabase.CreateTemporary();

    public List<string> Warnings { get; } = [];

    public RdfSource Source(string text, string name = "doc.xml") =>
        RdfSource.FromFile(Folder.Write(name, text)) with { Name = name, OnWarning = Warnings.Add };

    public LoadReport Load(string text, XmlOptions? options = null) =>
        Database.Load([Source(text) with { Xml = options ?? new() }], new() { Replace = true });

    public string ErrorOf(string text, XmlOptions? options = null) =>
        Assert.ThrowsAny<GraphEndpointException>(() => Load(text, options)).Message;

    public List<string> Rows(string query)
    {
        using var result = Database.Query(Prefixes + query, new() { UnionDefaultGraph = true });
        return [.. result.ReadTerms().Select(row => string.Join(' ', row.Select(TextOf)))];
    }

    public List<string> Labels() => Rows("SELECT ?label { ?v ge:label ?label } ORDER BY ?v");

    public List<string> Pairs(string path) => Rows($"SELECT ?a ?b {{ ?a {path} ?b }} ORDER BY ?a ?b");

    public void Dispose()
    {
        Database.Dispose();
        Folder.Dispose();
    }

    private static string TextOf(Term? term) => term switch
    {
        Iri iri => $"{VertexIri.NumberOf(iri.Value) ?? (object)iri}",
        Literal literal => literal.LexicalForm,
        _ => $"{term}",
    };
}
