using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Tests.Verification;

/// <summary>Runs queries on the reference evaluator, with data and answers as short text.</summary>
internal static class ReferenceQueries
{
    private const string Namespace = "http://example.org/";

    public static QueryModel Parse(string query) => SparqlParser.Parse(
        $"PREFIX : <{Namespace}> PREFIX xsd: <{Xsd.Namespace}> PREFIX rdf: <{Rdf.Namespace}> {query}", Namespace);

    /// <summary>Reads triples as a template does.</summary>
    public static IEnumerable<Quad> Quads(string triples, string? graph = null) =>
        new ReferenceEvaluator([]).Evaluate(Parse($"CONSTRUCT {{ {triples} }} WHERE {{}}")).Rows.Select(row =>
            new Quad(Stored(row[0]!), row[1]!, Stored(row[2]!), graph is null ? null : new Iri(Namespace + graph)));

    /// <summary>Each row in brackets, sorted unless the query orders them. A bare pattern stands for SELECT *.</summary>
    public static string Run(string query, IEnumerable<Quad> quads, bool unionDefaultGraph = false)
    {
        var model = Parse(query[0] == '{' ? "SELECT * " + query : query);
        var answer = new ReferenceEvaluator(quads, unionDefaultGraph).Evaluate(model);
        var rows = answer.Rows.Select(row => $"[{string.Join(' ', row.Select(Show))}]");
        return string.Concat(query.Contains("ORDER BY", StringComparison.Ordinal) ? rows : rows.Order(StringComparer.Ordinal));
    }

    /// <summary>The value of an expression, or "-" for an error.</summary>
    public static string Compute(string expression) => Run($"SELECT ({expression} AS ?value) {{}}", [])[1..^1];

    private static Term Stored(Term term) => term is BlankNode node ? new BlankNode("b" + node.Label) : term;

    private static string Show(Term? term) => term switch
    {
        null => "-",
        BlankNode => "_",
        Iri iri => iri.Value.Replace(Namespace, ":", StringComparison.Ordinal)
            .Replace(Xsd.Namespace, "xsd:", StringComparison.Ordinal),
        Literal { Datatype: Xsd.Integer or Xsd.Boolean } literal => literal.LexicalForm,
        Literal { Datatype: Xsd.String } literal => $"'{literal.LexicalForm}'",
        Literal { Language: { } language } literal => $"'{literal.LexicalForm}'@{language}",
        Literal literal => $"{literal.LexicalForm}^{literal.Datatype.Split('#')[^1]}",
        _ => term.ToString(),
    };
}
