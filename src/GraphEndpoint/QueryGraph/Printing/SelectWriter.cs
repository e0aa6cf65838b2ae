namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>Writes one level of SELECT. It takes in as many modifiers as come in the grammar's order; the rest become subqueries.</summary>
internal sealed class SelectWriter(PatternWriter patterns)
{
    private readonly Notation notation = patterns.Notation;
    private Slice? slice;
    private bool isDistinct;
    private OrderBy? order;

    public string Query(Operator body, Seq<Variable> header, string dataset)
    {
        var where = patterns.Write(TakeModifiers(body, VariableSet.Of(header)));
        return Write(ListOf(header, where), dataset, where);
    }

    public GroupText Subquery(Operator node)
    {
        // What a subquery does not project is another variable than the one that EXISTS substitutes.
        var columns = node.Possible | (node.Facts.Mentioned & patterns.Substituted);
        if (node is Group group)
        {
            return Grouped(group, columns);
        }

        var where = patterns.Write(TakeModifiers(node, node.Possible));
        var list = ListOf([.. columns], where);
        return GroupText.OfSubquery(Write(list, dataset: "", where), VariableSet.Of(list));
    }

    private static Operator SkipProjections(Operator node, VariableSet columns)
    {
        while (node is Project project && (project.Input.Possible & columns).IsSubsetOf(project.Variables))
        {
            node = project.Input;
        }

        return node;
    }

    /// <summary>Returns what is left for the WHERE clause.</summary>
    private Operator TakeModifiers(Operator node, VariableSet columns)
    {
        node = SkipProjections(node, columns);
        if (node is Slice sliced)
        {
            slice = sliced;
            node = SkipProjections(sliced.Input, columns);
        }

        if (node is Distinct distinct && distinct.Possible.IsSubsetOf(columns))
        {
            isDistinct = true;
            node = SkipProjections(distinct.Input, columns);
        }

        if (node is OrderBy sorted && (sorted.Limit is null || (!isDistinct && (slice is null || slice.End <= sorted.Limit))))
        {
            order = sorted;
            slice ??= new Slice(sorted, 0, sorted.Limit);
            node = sorted.Input;
        }

        return node;
    }

    /// <summary>An empty list is written as a star, so it will do only if nothing is in scope.</summary>
    private Seq<Variable> ListOf(Seq<Variable> columns, GroupText where) =>
        columns.IsEmpty && !where.InScope.IsEmpty ? [patterns.CreateUnused()] : columns;

    private string Write(Seq<Variable> list, string dataset, GroupText where) =>
        $"SELECT {(isDistinct ? "DISTINCT " : "")}{(list.IsEmpty ? "*" : notation.Of(list))}{dataset}\nWHERE {where}"
        + (order is null ? "" : $"\nORDER BY {string.Join(' ', order.Keys.Select(patterns.ExpressionsOf(order).Print))}")
        + (slice?.Limit is { } limit ? $"\nLIMIT {limit}" : "")
        + (slice?.Offset > 0 ? $"\nOFFSET {slice.Offset}" : "");

    private GroupText Grouped(Group group, VariableSet columns)
    {
        var aggregates = group is { Keys.IsEmpty: true, Aggregates.IsEmpty: true }
            ? [new Aggregate(patterns.CreateUnused(), AggregateFunction.CountRows, [])]
            : group.Aggregates;
        var results = VariableSet.Of(aggregates.Select(aggregate => aggregate.Result));

        // Only a key can be projected. A substituted variable is the same in all rows, so it splits no group.
        var keys = group.Keys.IsEmpty ? [] : VariableSet.Of(group.Keys) | (columns - results);
        var printer = patterns.ExpressionsOf(group);
        var items = keys.Select(notation.Of).Concat(aggregates.Select(each => $"({printer.Print(each)} AS {notation.Of(each.Result)})"));
        var query = $"SELECT {string.Join(' ', items)}\nWHERE {patterns.Write(group.Input)}";
        return GroupText.OfSubquery(keys.IsEmpty ? query : $"{query}\nGROUP BY {notation.Of(keys)}", keys | results);
    }
}
