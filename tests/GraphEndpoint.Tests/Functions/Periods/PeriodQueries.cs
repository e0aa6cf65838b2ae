using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Tests.Functions.Periods;

/// <summary>Runs queries with the prefix <c>ge:</c>.</summary>
internal static class PeriodQueries
{
    public const string Prefix = $"PREFIX ge: <{Ge.Namespace}> ";

    /// <summary>The rows, sorted, with literals as their lexical forms, IRIs as their last steps, and "-" for unbound.</summary>
    public static List<string> Ask(this TestDatabase data, string query) =>
        [.. data.Answer(Prefix + query).Rows.Select(row => string.Join(' ', row.Select(Show))).Order(StringComparer.Ordinal)];

    /// <summary>Also checks that the answer is the same without rules, in the reference evaluator, and for the query as printed.</summary>
    public static List<string> AskEveryWay(this TestDatabase data, string query)
    {
        var model = TestDatabase.Parse(Prefix + query);
        var answer = data.Answer(Prefix + query);
        Assert.Null(AnswerComparison.Difference(answer, data.Answer(Prefix + query, new() { Rules = RulePipeline.None })));
        Assert.Null(AnswerComparison.Difference(answer, data.Answer(SparqlPrinter.Print(model))));
        Assert.Null(AnswerComparison.Difference(answer, data.Reference().Evaluate(model)));
        return data.Ask(query);
    }

    private static string Show(Term? term) => term switch
    {
        Literal literal => literal.LexicalForm,
        Iri iri => iri.Value[(iri.Value.LastIndexOf('/') + 1)..],
        _ => "-",
    };
}
