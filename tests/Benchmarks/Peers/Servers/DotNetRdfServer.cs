// Arguments: an N-Triples file and a loopback port. This is no part of the Benchmarks project: DotNetRdfEngine builds it.
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Query;
using VDS.RDF.Query.Datasets;
using VDS.RDF.Writing;

var data = new Graph();
new NTriplesParser(NTriplesSyntax.Rdf11).Load(data, args[0]);
var processor = new LeviathanQueryProcessor(new InMemoryDataset(data));

var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
var server = builder.Build();
server.Lifetime.ApplicationStarted.Register(() => Console.WriteLine("listening"));
server.MapPost("/sparql", Respond);
server.Run($"http://127.0.0.1:{args[1]}");

async Task<IResult> Respond(HttpRequest request)
{
    var form = await request.ReadFormAsync();
    try
    {
        return Results.Text(Answer(form["query"]));
    }
    catch (Exception failure)
    {
        return Results.Text(failure.Message, statusCode: 500);
    }
}

string Answer(string query) => processor.ProcessQuery(new SparqlQueryParser().ParseFromString(query)) switch
{
    IGraph graph => VDS.RDF.Writing.StringWriter.Write(graph, new NTriplesWriter(NTriplesSyntax.Rdf11)),
    var solutions => VDS.RDF.Writing.StringWriter.Write((SparqlResultSet)solutions, new SparqlJsonWriter()),
};
