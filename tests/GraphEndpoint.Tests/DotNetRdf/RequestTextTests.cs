using GraphEndpoint.Conformance;
using GraphEndpoint.DotNetRdf.Text;
using GraphEndpoint.Tests.Support;
using VDS.RDF;
using VDS.RDF.Parsing;

namespace GraphEndpoint.Tests.DotNetRdf;

public class RequestTextTests
{
    /// <summary>Cases whose meaning is lost in dotNetRDF's parser, before we see them.</summary>
    private static readonly string[] Misread = [];

    [SharedFact]
    public void The_W3C_queries_keep_their_answers_when_parsed_by_dotNetRDF_and_written_out()
    {
        var cases = new[] { "SPARQL 1.0", "SPARQL 1.1 query" }
            .SelectMany(name => Suite.ReadStandard(name, Folders.Shared).Tests.OfType<TestCase>())
            .Where(test => test.Entry.Has("http://www.w3.org/1999/02/22-rdf-syntax-ns#type", Manifest.Mf + "QueryEvaluationTest"));
        var written = cases.Select(test => (Test: test, Text: Written(test))).Where(each => each.Text is not null).ToList();
        var wrong = written
            .Select(each => (each.Test.Name, each.Text, F: Cases.Guard(() => new QueryEvaluationCase(each.Test, each.Text).Check(ignoreSpelling: true)))).Where(e => e.F is not null);
        File.WriteAllLines("/tmp/wrong.txt", wrong.Select(e => $"#### {e.Name} {e.F![..Math.Min(200, e.F!.Length)]}\n{e.Text!.Replace("\n"," ")}").Append($"{written.Count} of {cases.Count()}"));
        Assert.InRange(written.Count, 450, int.MaxValue);
        Assert.Equal(Misread, wrong.Select(each => each.Name));
    }

    private static string? Written(TestCase test)
    {
        var iri = test.Action.One(Manifest.Qt + "query").Text;
        try
        {
            var parser = new SparqlQueryParser { DefaultBaseUri = new(iri) };
            return QueryText.Of(parser.ParseFromString(File.ReadAllText(Manifest.PathOf(iri))));
        }
        catch (RdfException)
        {
            return null;
        }
    }
}
