using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>Puts the result of a query together: UNION, the columns, DISTINCT, ORDER BY and LIMIT.</summary>
internal sealed class QueryLowering(QuerySyntax query, ExpressionLowering? outer, SqlContext context)
{
    private readonly int offset = query.First.Items[0].Expression.Offset;

    public static QueryModel Lower(QuerySyntax query, SqlContext context)
    {
        var lowering = new QueryLowering(query, outer: null, context);
        var selection = lowering.Select();
        var (rows, header) = lowering.Finish(selection, value => value.Shown, query.Slice);
        var result = new SelectResult(header) { Captions = selection.Outputs.Select(output => output.Caption).ToSeq() };
        return new(result, context.CheckExtent(rows, lowering.offset), context.Variables.Count);
    }

    /// <summary>The rows of a subquery, of which neither the order nor the duplicates count, and its columns.</summary>
    public static (Operator Rows, SqlValue[] Columns) LowerSubquery(QuerySyntax query, ExpressionLowering outer)
    {
        var lowering = new QueryLowering(query, outer, outer.Scope.Context);
        var selection = lowering.Select();
        if (query.Slice is null)
        {
            return (selection.Rows, Array.ConvertAll(selection.Outputs, output => output.Value));
        }

        var (rows, header) = lowering.Finish(selection, value => value, query.Slice);
        var columns = selection.Outputs.Zip(header, (output, variable) => output.Value with { Expression = variable, Presence = null });
        return (rows, [.. columns]);
    }

    private Selection Select()
    {
        var selection = new SelectLowering(query.First, outer, context).Lower(query.Unions.Length == 0 ? query.OrderBy : []);
        if (query.Unions.Length == 0)
        {
            return selection;
        }

        // Each run of one kind of UNION becomes one operator.
        List<Selection> branches = [selection];
        foreach (var (index, union) in query.Unions.Index())
        {
            var branch = new SelectLowering(union.Select, outer, context).Lower([]);
            var (expected, found) = (selection.Outputs.Length, branch.Outputs.Length);
            branches.Add(found == expected ? branch : throw context.ErrorAt(
                union.Select.Items[0].Expression.Offset, $"the sides of UNION differ in their number of columns: {expected} and {found}"));
            if (query.Unions.ElementAtOrDefault(index + 1)?.All != union.All)
            {
                branches = [Unite(branches, distinct: !union.All)];
            }
        }

        var outputs = branches[0].Outputs;
        return branches[0] with { Order = query.OrderBy.SelectMany(key => SelectLowering.SortKeysOf(key, SortedBy(key, outputs))).ToSeq() };
    }

    private SqlValue SortedBy(SortKeySyntax key, Output[] outputs)
    {
        if (SelectLowering.OrdinalOf(key.Expression, outputs.Length, context) is { } index)
        {
            return outputs[index].Value;
        }

        var named = key.Expression is ColumnSyntax column ? Array.Find(outputs, output => IsNamed(output, column)) : null;
        return named?.Value
            ?? throw context.ErrorAt(key.Expression.Offset, "after UNION, ORDER BY takes the name or the number of a column");

        static bool IsNamed(Output output, ColumnSyntax column) => column.Alias is null
            ? column.Attribute.Is(output.Caption[(output.Caption.LastIndexOf('.') + 1)..])
            : output.Caption.Equals($"{column.Alias.Text}.{column.Attribute.Text}", StringComparison.OrdinalIgnoreCase);
    }

    private Selection Unite(List<Selection> branches, bool distinct)
    {
        var rows = branches.ConvertAll(branch => branch.Rows);
        var outputs = branches[0].Outputs.Select(UniteColumn).ToArray();
        var columns = VariableSet.Of(outputs.Select(output => (Variable)output.Value.Expression));
        var inputs = rows.Zip(branches, Operator (each, branch) =>
            branch.Distinct ? new Distinct(new Project(each, columns)) : new Project(each, columns));
        return new(context.CheckExtent(new Union(inputs.ToSeq()), offset), outputs, Order: [], distinct);

        Output UniteColumn(Output first, int column)
        {
            var variable = context.CreateVariable($"_{first.Caption}");
            var values = branches.ConvertAll(branch => branch.Outputs[column].Value);
            var united = Conversions.Combine(values, expressions =>
            {
                rows = [.. rows.Zip(expressions, (each, value) => context.CheckExtent(new Extend(each, variable, value), offset))];
                return variable;
            });
            return first with { Value = united with { IsNullable = values.Exists(value => value.IsNullable) } };
        }
    }

    private (Operator Rows, Seq<Variable> Header) Finish(Selection selection, Func<SqlValue, SqlValue> show, SliceSyntax? slice)
    {
        var (rows, outputs, order, distinct) = selection;
        var read = VariableSet.Of(outputs.SelectMany(output => output.Value.Expression.Variables));
        if (distinct && Array.Exists(outputs, output => output.Value.Space is not null)
            && Array.TrueForAll(outputs, output => output.Value is { Expression: Atom, Space: null or { Prefix: not null } })
            && order.All(key => key.Expression.Variables.IsSubsetOf(read)))
        {
            // Only the vertices that are left need their numbers.
            (rows, distinct) = (new Distinct(new Project(rows, read)), false);
        }

        var header = new List<Variable>();
        foreach (var output in outputs)
        {
            var expression = show(output.Value).Expression;
            if (expression is not Variable variable || !output.Value.IsAttribute || header.Contains(variable))
            {
                variable = context.CreateVariable(output.Caption);
                rows = context.CheckExtent(new Extend(rows, variable, expression), offset);
                order = order.Map(key => key.Expression == expression ? key with { Expression = variable } : key);
            }

            header.Add(variable);
        }

        rows = new Project(order.IsEmpty ? rows : new OrderBy(rows, order), VariableSet.Of(header));
        rows = distinct ? new Distinct(rows) : rows;
        return (slice is null ? rows : new Slice(rows, slice.Offset, slice.Limit), header.ToSeq());
    }
}
