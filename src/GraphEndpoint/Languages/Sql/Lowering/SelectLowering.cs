using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>A column of a result.</summary>
internal sealed record Output(string Caption, SqlValue Value);

/// <summary>Rows, and what is to be read from them and sorted by.</summary>
internal sealed record Selection(Operator Rows, Output[] Outputs, Seq<SortKey> Order, bool Distinct);

/// <summary>Translates one SELECT, from FROM up to HAVING.</summary>
internal sealed class SelectLowering
{
    private readonly SelectSyntax select;
    private readonly SqlContext context;
    private readonly Scope scope;
    private readonly Grouping grouping;
    private readonly ItemSyntax[] items;

    public SelectLowering(SelectSyntax select, ExpressionLowering? outer, SqlContext context)
    {
        (this.select, this.context) = (select, context);
        grouping = new(context);
        scope = new(FromLowering.TablesOf(select, context), outer, context);
        items = [.. select.Items.SelectMany(Expand)];
    }

    /// <summary>The place in the SELECT list that a number names; null for any other expression.</summary>
    public static int? OrdinalOf(ExpressionSyntax key, int count, SqlContext context)
    {
        if (key is not ConstantSyntax { Term: Literal { Datatype: Xsd.Integer } digits })
        {
            return null;
        }

        return int.TryParse(digits.LexicalForm, out var ordinal) && ordinal >= 1 && ordinal <= count
            ? ordinal - 1
            : throw context.ErrorAt(key.Offset, $"there is no column {digits.LexicalForm}: the SELECT list has {count}");
    }

    public static IEnumerable<SortKey> SortKeysOf(SortKeySyntax key, SqlValue value)
    {
        // By itself, NULL is the least value.
        if (key.NullsFirst == key.Descending)
        {
            yield return new(value.IsNotNull, !key.Descending);
        }

        yield return new(value.Sortable.Expression, key.Descending);
    }

    public Selection Lower(SortKeySyntax[] orderBy)
    {
        var ofRows = new ExpressionLowering(scope, items);
        var rows = new FromLowering(select, ofRows).Lower();
        foreach (var key in select.GroupBy)
        {
            grouping.AddKey(ofRows.Lower(OrdinalOf(key, items.Length, context) is { } index ? items[index].Expression : key));
        }

        var ofGroups = ofRows with { Grouping = grouping };
        var values = Array.ConvertAll(items, item => (ofGroups with { Items = [] }).Lower(item.Expression));
        var having = select.Having is null ? null : ofGroups.LowerCondition(select.Having);
        var sorted = Array.ConvertAll(orderBy, key => ItemOf(key.Expression) is { } index ? values[index] : ofGroups.Lower(key.Expression));
        if (grouping.IsNeeded || having is not null)
        {
            values = [.. values.Zip(items, (value, item) => OverGroups(value, rows, item.Expression))];
            sorted = [.. sorted.Zip(orderBy, (value, key) => OverGroups(value, rows, key.Expression))];
            rows = Filter.Of(grouping.ToOperator(rows), having is null ? [] : [grouping.OverGroups(having, rows, select.Having!.Offset)]);
        }

        var outputs = items.Zip(values, (item, value) => new Output(CaptionOf(item), value));
        return new(rows, [.. outputs], orderBy.Zip(sorted, SortKeysOf).SelectMany(keys => keys).ToSeq(), select.Distinct);
    }

    private SqlValue OverGroups(SqlValue value, Operator rows, ExpressionSyntax syntax) =>
        value with { Expression = grouping.OverGroups(value.Expression, rows, syntax.Offset), Presence = null };

    /// <summary>In ORDER BY, the name of a result's column hides an attribute.</summary>
    private int? ItemOf(ExpressionSyntax key) =>
        key is ColumnSyntax { Alias: null } column
        && Array.FindIndex(items, item => item.Name?.Is(column.Attribute.Text) == true) is >= 0 and var index
            ? index
            : OrdinalOf(key, items.Length, context);

    private string CaptionOf(ItemSyntax item) => item.Name?.Text
        ?? (item.Expression is ColumnSyntax column ? scope.Find(column)?.Caption : null)
        ?? string.Join(' ', item.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private IEnumerable<ItemSyntax> Expand(ItemSyntax item)
    {
        if (item.Expression is not StarSyntax star)
        {
            return [item];
        }

        if (item.Name is not null || scope.Tables.Length == 0)
        {
            throw context.ErrorAt(item.Name?.Offset ?? star.Offset, item.Name is null ? "* needs FROM" : "expected ',' or FROM after *");
        }

        var tables = star.Alias is null ? scope.Tables : [scope.FindTable(star.Alias) ?? throw scope.UnknownAlias(star.Alias)];
        return tables.SelectMany(table => table.Relation.Attributes.Select(attribute =>
            item with { Expression = new ColumnSyntax(table.Alias with { Offset = star.Offset }, new(star.Offset, attribute.Name)) }));
    }
}
