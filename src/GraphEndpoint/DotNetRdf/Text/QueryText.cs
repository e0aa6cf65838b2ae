using VDS.RDF.Query;
using VDS.RDF.Query.Grouping;
using VDS.RDF.Query.Ordering;

namespace GraphEndpoint.DotNetRdf.Text;

/// <summary>The SPARQL of a query that dotNetRDF has parsed or built.</summary>
/// <remarks>It does not keep the text that it read, and its own <c>ToString</c> drops brackets and escapes that matter.</remarks>
internal static class QueryText
{
    public static string Of(SparqlQuery query) => TermText.Prologue(query.BaseUri, query.NamespaceMap) + WithoutPrologue(query);

    public static string WithoutPrologue(SparqlQuery query) => string.Join('\n', Clauses(query));

    private static IEnumerable<string> Clauses(SparqlQuery query)
    {
        yield return Form(query);
        if (!query.IsSubQuery)
        {
            var defaults = query.DefaultGraphNames.Where(name => name is not null).Select(name => $"FROM {TermText.Of(name)}");
            var named = query.NamedGraphNames.Where(name => name is not null).Select(name => $"FROM NAMED {TermText.Of(name)}");
            yield return string.Join(' ', defaults.Concat(named));
        }

        yield return $"WHERE {PatternText.Group(query.RootGraphPattern)}";
        if (query.GroupBy is not null)
        {
            yield return $"GROUP BY {Keys(query.GroupBy)}";
        }

        if (query.Having is not null)
        {
            yield return $"HAVING ({ExpressionText.Of(query.Having.Expression)})";
        }

        if (query.OrderBy is not null)
        {
            yield return $"ORDER BY {Keys(query.OrderBy)}";
        }

        if (query.Limit >= 0)
        {
            yield return $"LIMIT {query.Limit}";
        }

        if (query.Offset > 0)
        {
            yield return $"OFFSET {query.Offset}";
        }

        if (query.Bindings is not null)
        {
            yield return PatternText.Values(query.Bindings);
        }
    }

    private static string Form(SparqlQuery query) => query.QueryType switch
    {
        SparqlQueryType.Ask => "ASK",
        SparqlQueryType.Construct => $"CONSTRUCT {PatternText.Template(query.ConstructTemplate)}",
        SparqlQueryType.Describe => $"DESCRIBE {string.Join(' ', query.DescribeVariables.Select(TermText.Of))}",
        SparqlQueryType.DescribeAll => "DESCRIBE *",
        SparqlQueryType.Select => $"SELECT {Projection(query)}",
        SparqlQueryType.SelectDistinct => $"SELECT DISTINCT {Projection(query)}",
        SparqlQueryType.SelectReduced => $"SELECT REDUCED {Projection(query)}",
        SparqlQueryType.SelectAll => "SELECT *",
        SparqlQueryType.SelectAllDistinct => "SELECT DISTINCT *",
        SparqlQueryType.SelectAllReduced => "SELECT REDUCED *",
        var other => throw TermText.NotOffered($"a query of the type {other}"),
    };

    private static string Projection(SparqlQuery query) =>
        string.Join(' ', query.Variables.Where(variable => variable.IsResultVariable).Select(Column));

    private static string Column(SparqlVariable variable) => variable switch
    {
        { IsAggregate: true } => Named(ExpressionText.Of(variable.Aggregate), variable.Name),
        { IsProjection: true } => Named(ExpressionText.Of(variable.Projection), variable.Name),
        _ => TermText.Variable(variable.Name),
    };

    private static string Named(string expression, string name) => $"({expression} AS {TermText.Variable(name)})";

    private static string Keys(ISparqlGroupBy key)
    {
        var expression = ExpressionText.Of(key.Expression);
        var text = key.AssignVariable is { } name && TermText.Variable(name) != expression ? Named(expression, name) : $"({expression})";
        return key.Child is null ? text : $"{text} {Keys(key.Child)}";
    }

    private static string Keys(ISparqlOrderBy key)
    {
        var text = $"{(key.Descending ? "DESC" : "ASC")}({ExpressionText.Of(key.Expression)})";
        return key.Child is null ? text : $"{text} {Keys(key.Child)}";
    }
}
