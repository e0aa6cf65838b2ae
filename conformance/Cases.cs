using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.Terms;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Conformance;

/// <summary>Runs a case as its type demands. Every check says what is wrong, or returns null.</summary>
internal static class Cases
{
    private static readonly Dictionary<string, RdfFormat> Syntaxes = new()
    {
        [Manifest.Rdft + "TestNTriples"] = RdfFormat.NTriples,
        [Manifest.Rdft + "TestNQuads"] = RdfFormat.NQuads,
        [Manifest.Rdft + "TestTurtle"] = RdfFormat.Turtle,
        [Manifest.Rdft + "TestTrig"] = RdfFormat.TriG,
        [Manifest.Rdft + "TestXML"] = RdfFormat.RdfXml,
    };

    public static string? Check(TestCase test, bool ignoreSpelling = false) => Guard(() =>
    {
        var type = test.Entry.One(Rdf.Type).Text;
        return type switch
        {
            Manifest.Mf + "QueryEvaluationTest" or Manifest.Mf + "CSVResultFormatTest" =>
                new QueryEvaluationCase(test).Check(ignoreSpelling),
            Manifest.Mf + "PositiveSyntaxTest" or Manifest.Mf + "PositiveSyntaxTest11" => Accepts(() => ParseQuery(test)),
            Manifest.Mf + "NegativeSyntaxTest" or Manifest.Mf + "NegativeSyntaxTest11" => Rejects(() => ParseQuery(test)),
            _ => CheckRdfSyntax(test, type),
        };
    });

    /// <summary>Makes an exception the failure of one check, so that the run goes on. A bug shows where it was thrown.</summary>
    public static string? Guard(Func<string?> check)
    {
        try
        {
            return check();
        }
        catch (Exception failure)
        {
            return failure is GraphEndpointException
                ? failure.Message
                : string.Join('\n', failure.ToString().Split('\n').Take(4));
        }
    }

    private static string? CheckRdfSyntax(TestCase test, string type)
    {
        var (prefix, format) = Syntaxes.FirstOrDefault(syntax => type.StartsWith(syntax.Key, StringComparison.Ordinal));
        List<Quad> ReadExpected() => RdfReader.ReadAll(RdfSource.FromFile(test.ResultPath));
        List<Quad> Read()
        {
            var path = Manifest.PathOf(test.Action.Text);
            return RdfReader.ReadAll(RdfSource.FromFile(path) with { Format = format, BaseIri = test.Manifest.BaseOf(path) });
        }

        return type[(prefix?.Length ?? 0)..] switch
        {
            "PositiveSyntax" => Accepts(() => Read()),
            "NegativeSyntax" => Rejects(() => Read()),
            "Eval" => AnswerComparison.Difference(AsAnswer(ReadExpected()), AsAnswer(Read())),
            _ => $"the runner does not know the test type <{type}>",
        };
    }

    private static Answer AsAnswer(List<Quad> quads) => new(
        ResultKind.Dataset,
        [],
        [.. quads.Distinct().Select(Term?[] (quad) => [quad.Subject, quad.Predicate, quad.Object, quad.Graph])]);

    private static void ParseQuery(TestCase test)
    {
        var path = Manifest.PathOf(test.Action.Text);
        SparqlParser.Parse(File.ReadAllText(path), test.Manifest.BaseOf(path), path);
    }

    private static string? Accepts(Action parse)
    {
        parse();
        return null;
    }

    /// <summary>Only a syntax error counts: a crash or a missing file is no rejection.</summary>
    private static string? Rejects(Action parse)
    {
        try
        {
            parse();
            return "expected a syntax error, but the text was accepted";
        }
        catch (SyntaxException)
        {
            return null;
        }
    }
}
