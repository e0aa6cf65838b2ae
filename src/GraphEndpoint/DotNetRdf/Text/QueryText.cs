using VDS.RDF.Query;
using VDS.RDF.Query.Grouping;
using VDS.RDF.Query.Ordering;

namespace GraphEndpoint.DotNetRdf.Text;

/// <summary>The SPARQL of a query that dotNetRDF has parsed or built.</summary>
/// <remarks>It does not keep the text that it read, and its own <c>ToString</c> drops brackets and escapes that matter.</remarks>
internal sealed class QueryText(SparqlQuery query, PatternText patterns)
{
    public static string Of(SparqlQuery query) =>
        TermText.Prologue(query.BaseUri, query.NamespaceMap) + new QueryText(query, new("b")).WithoutPrologue();

    public string WithoutPrologue() => string.Join('\n', Clauses());

    private IEnumerable<string> Clauses()
    {
        yield return Form();
        if (!query.IsSubQuery)
        {
            var defaults = query.DefaultGraphNames.Where(name => name is not null).Select(name => $"FROM {TermText.Of(name)}");
            var named = query.NamedGraphNames.Where(name => name is not null).Select(name => $"FROM NAMED {TermText.Of(name)}");
            yield return string.Join(' ', defaults.Concat(named));
        }

        yield return $"WHERE {patterns.Group(query.RootGraphPattern)}";
        if (query.GroupBy is not null)
        {
            yield return $"GROUP BY {Keys(query.GroupBy)}";
        }

        if (query.Having is not null)
        {
            yield return $"HAVING ({patterns.Expressions.Of(query.Having.Expression)})";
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

    private string Form() => query.QueryType switch
    {
        SparqlQueryType.Ask => "ASK",
        SparqlQueryType.Construct => $"CONSTRUCT {patterns.Template(query.ConstructTemplate)}",
        SparqlQueryType.Describe => $"DESCRIBE {string.Join(' ', query.DescribeVariables.Select(TermText.Of))}",
        SparqlQueryType.DescribeAll => "DESCRIBE *",
        SparqlQueryType.Select => $"SELECT {Projection()}",
        SparqlQueryType.SelectDistinct => $"SELECT DISTINCT {Projection()}",
        SparqlQueryType.SelectReduced => $"SELECT REDUCED {Projection()}",
        SparqlQueryType.SelectAll => "SELECT *",
        SparqlQueryType.SelectAllDistinct => "SELECT DISTINCT *",
        SparqlQueryType.SelectAllReduced => "SELECT REDUCED *",
        var other => throw TermText.NotOffered($"a query of the type {other}"),
    };

    private string Projection() =>
        string.Join(' ', query.Variables.Where(variable => variable.IsResultVariable).Select(Column));

    private string Column(SparqlVariable variable) => variable switch
    {
        { IsAggregate: true } => Named(patterns.Expressions.Of(variable.Aggregate), variable.Name),
        { IsProjection: true } => Named(patterns.Expressions.Of(variable.Projection), variable.Name),
        _ => TermText.Variable(variable.Name),
    };

    private static string Named(string expression, string name) => $"({expression} AS {TermText.Variable(name)})";

    private string Keys(ISparqlGroupBy key)
    {
        var expression = patterns.Expressions.Of(key.Expression);
        var text = key.AssignVariable is { } name && TermText.Variable(name) != expression ? Named(expression, name) : $"({expression})";
        return key.Child is null ? text : $"{text} {Keys(key.Child)}";
    }

    private string Keys(ISparqlOrderBy key)
    {
        var text = $"{(key.Descending ? "DESC" : "ASC")}({patterns.Expressions.Of(key.Expression)})";
        return key.Child is null ? text : $"{text} {Keys(key.Child)}";
    }
}
