using GraphEndpoint.Conformance;
using GraphEndpoint.DotNetRdf.Text;
using GraphEndpoint.Tests.Support;
using VDS.RDF;
using VDS.RDF.Parsing;

namespace GraphEndpoint.Tests.DotNetRdf;

public class RequestTextTests
{
    /// <summary>The parser of dotNetRDF normalizes their IRIs before we see them.</summary>
    private static readonly string[] Misread =
    [
        "sparql10/i18n/normalization-2", "sparql10/i18n/normalization-3", "sparql11/subquery/subquery11", "sparql11/subquery/subquery13",
    ];

    [SharedFact]
    public void The_W3C_queries_keep_their_answers_when_parsed_by_dotNetRDF_and_written_out()
    {
        var cases = new[] { "SPARQL 1.0", "SPARQL 1.1 query" }
            .SelectMany(name => Suite.ReadStandard(name, Folders.Shared).Tests.OfType<TestCase>())
            .Where(test => test.Entry.Has("http://www.w3.org/1999/02/22-rdf-syntax-ns#type", Manifest.Mf + "QueryEvaluationTest"));
        var written = cases.Select(test => (Test: test, Text: Written(test))).Where(each => each.Text is not null).ToList();
        var wrong = written.Where(each => Cases.Guard(() => new QueryEvaluationCase(each.Test, each.Text).Check(true)) is not null);
        Assert.InRange(written.Count, 500, int.MaxValue);
        Assert.Equal(Misread, wrong.Select(each => each.Test.Name));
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
