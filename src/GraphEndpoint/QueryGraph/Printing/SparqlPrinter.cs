using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>Writes a query graph, lowered or rewritten, as a SPARQL query with the same answer.</summary>
internal static class SparqlPrinter
{
    /// <summary>A dataset with no graphs at all has no syntax, but one whose only graph does not exist is the same.</summary>
    private const string AbsentGraph = "urn:graph-endpoint:no-graph";

    public static string Print(QueryModel model, CancellationToken cancellation = default)
    {
        var notation = new Notation(model);
        var variables = new VariableFactory(model.VariableCount);
        var body = model.Result is SelectResult { Header.IsEmpty: true } ? AnonymousForm.Of(model.Body) : model.Body;
        body = new StandardForm(variables).Of(body);

        var patterns = new PatternWriter(notation, variables, substituted: [], cancellation);
        var dataset = DatasetOf(model.Dataset, notation);
        var query = model.Result is SelectResult select
            ? new SelectWriter(patterns).Query(body, select.Header, dataset)
            : $"{FormOf(model.Result, patterns)}{dataset}\nWHERE {patterns.Write(body)}";
        return $"{PrologueOf(model)}{query}\n";
    }

    /// <summary>BASE comes last, so that it leaves alone a namespace that was declared without one.</summary>
    private static string PrologueOf(QueryModel model) =>
        string.Concat(model.Prefixes.Select(prefix => $"PREFIX {prefix.Key}: <{prefix.Value}>\n"))
        + (model.BaseIri is null ? "" : $"BASE <{model.BaseIri}>\n");

    private static string FormOf(ResultOperator result, PatternWriter patterns) => result switch
    {
        ConstructResult construct =>
            $"CONSTRUCT {GroupText.Braced(construct.Template.Select(triple => $"{patterns.Notation.Of(triple)} ."))}",
        DescribeResult { Resources.IsEmpty: true } => $"DESCRIBE {patterns.Notation.Of(patterns.CreateUnused())}",
        DescribeResult describe => $"DESCRIBE {string.Join(' ', describe.Resources.Select(patterns.Notation.Of))}",
        _ => "ASK",
    };

    private static string DatasetOf(Dataset? dataset, Notation notation) => dataset switch
    {
        null => "",
        { DefaultGraphs.IsEmpty: true, NamedGraphs.IsEmpty: true } => $"\nFROM {notation.Of(new Iri(AbsentGraph))}",
        _ => string.Concat(dataset.DefaultGraphs.Select(graph => $"\nFROM {notation.Of(graph)}"))
            + string.Concat(dataset.NamedGraphs.Select(graph => $"\nFROM NAMED {notation.Of(graph)}")),
    };
}
