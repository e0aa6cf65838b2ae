using GraphEndpoint.DotNetRdf;
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Query;
using VDS.RDF.Storage;

namespace GraphEndpoint.Tests.DotNetRdf;

/// <summary>The same data in dotNetRDF's own store and in ours.</summary>
internal sealed class Twins : IDisposable
{
    public const string Prefixes = "PREFIX : <http://e.example/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";

    private const string Data = """
        @prefix : <http://e.example/> .
        :a :n 1 ; :name "Ann"@en ; :knows :b ; :home [ :town "Ely" ] .
        :b :n 2 ; :name "B \"q\" \\ \n" ; :knows :c .
        :c :n 3 ; :weight 1.5 ; :site <http://site.example>, <http://e.example/café>, <http://e.example/a%20b> .
        :g { :a :in 1 . :b :in 2 }
        :h { :c :in 3 }
        """;

    public Twins()
    {
        Store.LoadFromString(Data, new TriGParser());
        (Theirs, Ours, Processor) = (new InMemoryManager(Store), new GraphDatabaseStorage(Database), new(Database));
        Store.Graphs.ToList().ForEach(Ours.SaveGraph);
    }

    public TripleStore Store { get; } = new();

    public GraphDatabase Database { get; } = GraphDatabase.CreateInMemory();

    public GraphDatabaseProcessor Processor { get; }

    public IUpdateableStorage Theirs { get; }

    public IUpdateableStorage Ours { get; }

    public static SparqlQuery Parse(string query) => new SparqlQueryParser().ParseFromString(Prefixes + query);

    /// <summary>A result as lines, with all blank nodes alike.</summary>
    public static List<string> Lines(object result, bool isOrdered = false)
    {
        IEnumerable<string> lines = result switch
        {
            IGraph graph => graph.Triples.Select(triple => string.Join(' ', triple.Nodes.Select(Show))),
            SparqlResultSet { ResultsType: SparqlResultsType.Boolean } set => [$"{set.Result}"],
            SparqlResultSet set => set.Results.Select(row => string.Join(' ', set.Variables.Order().Select(
                name => $"{name}={(row.HasBoundValue(name) ? Show(row[name]) : "")}"))),
            _ => throw new ArgumentException($"{result} is no result.", nameof(result)),
        };
        return [.. isOrdered ? lines : lines.Order()];

        static string Show(INode node) => node is IBlankNode ? "[]" : node.ToString();
    }

    public void AssertSameData()
    {
        foreach (var name in new[] { null, "http://e.example/g", "http://e.example/h", "http://e.example/new" })
        {
            var (expected, actual) = (new Graph(), new Graph());
            Theirs.LoadGraph(expected, name);
            Ours.LoadGraph(actual, name);
            Assert.Equal(Lines(expected), Lines(actual));
            Assert.True(expected.Difference(actual).AreEqual, $"The blank nodes of {name} differ.");
        }
    }

    public void Dispose() => Database.Dispose();
}
