namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>What an operator's box says.</summary>
internal readonly record struct OperatorLabel(string Kind, string Detail = "", IReadOnlyList<string>? Lines = null)
{
    private const int MostRowsShown = 20;

    public static OperatorLabel Of(Operator node, Notation notation, ExpressionPrinter printer) => node switch
    {
        GraphPattern { IsUnit: true } => new("unit"),
        GraphPattern pattern => new("pattern", Lines:
            [.. pattern.Triples.Select(notation.Of), .. pattern.Constraints.Select(each => $"where {printer.Print(each)}")]),
        PathPattern path => new("path", notation.Of(path)),
        Values values => new("values", notation.Of(values.Variables), RowsOf(values, notation)),
        NoRows => new("no-rows"),
        Join => new("join"),
        Union => new("union"),
        LeftJoin join => new("left-join", On(join.Conditions, printer)),
        SemiJoin join => new(join.IsAnti ? "anti-join" : "semi-join", On(join.Conditions, printer)),
        Minus => new("minus"),
        Filter filter => new("filter", List(filter.Conditions, printer)),
        Extend extend => new("extend", $"{notation.Of(extend.Variable)} := {printer.Print(extend.Expression)}"),
        GraphSelection graph => new("select-graph", notation.Of(graph.Name)),
        Service service => new("service", (service.Silent ? "silent " : "") + notation.Of(service.Endpoint)),
        Group group => new("group", notation.Of(group.Keys),
            [.. group.Aggregates.Select(aggregate => $"{notation.Of(aggregate.Result)} := {printer.Print(aggregate)}")]),
        OrderBy order => new("order-by", $"{string.Join(' ', order.Keys.Select(printer.Print))} {Bounds(0, order.Limit)}".Trim()),
        Shared shared => new("shared", $"{shared.Number}"),
        Project project => new("project", notation.Of(project.Variables)),
        Distinct => new("distinct"),
        Slice slice => new("slice", Bounds(slice.Offset, slice.Limit)),
        _ => throw new ArgumentException($"Unknown operator: {node.GetType().Name}", nameof(node)),
    };

    public static string Bounds(long offset, long? limit) =>
        $"{(offset > 0 ? $"offset {offset}" : "")} {(limit is null ? "" : $"limit {limit}")}".Trim();

    private static string On(Seq<Expression> conditions, ExpressionPrinter printer) =>
        conditions.IsEmpty ? "" : $"on {List(conditions, printer)}";

    private static string List(Seq<Expression> conditions, ExpressionPrinter printer) =>
        string.Join(", ", conditions.Select(printer.Print));

    private static List<string> RowsOf(Values values, Notation notation)
    {
        var lines = values.Rows.Take(MostRowsShown).Select(notation.OfRow).ToList();
        if (values.Rows.Count > MostRowsShown)
        {
            lines.Add($"and {values.Rows.Count - MostRowsShown} more rows");
        }

        return lines;
    }
}
