using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>An attribute of a table.</summary>
internal sealed record Column(Table Table, int Index)
{
    public SqlValue Value => Table.Values[Index];

    public string Caption => $"{Table.Alias.Text}.{Table.Relation.Attributes[Index].Name}";
}

/// <summary>What the names in one SELECT mean.</summary>
/// <param name="Tables">Those that can be seen.</param>
/// <param name="Outer">Lowers the attributes of the query around a subquery.</param>
/// <param name="Context">Of the whole query.</param>
internal sealed record Scope(Table[] Tables, ExpressionLowering? Outer, SqlContext Context)
{
    public Table? FindTable(NameSyntax alias) => Array.Find(Tables, table => table.Alias.Is(alias.Text));

    /// <summary>Null if the name belongs to none of these tables.</summary>
    public Column? Find(ColumnSyntax column)
    {
        var attribute = column.Attribute;
        if (column.Alias is not null)
        {
            return FindTable(column.Alias) switch
            {
                null => null,
                var table when table.IndexOf(attribute) is >= 0 and var index => new(table, index),
                var table => throw Lacks(table, attribute),
            };
        }

        return Tables.Select(table => new Column(table, table.IndexOf(attribute))).Where(each => each.Index >= 0).Take(2).ToArray() switch
        {
            [var first, var second] => throw Context.ErrorAt(
                attribute.Offset, $"'{attribute.Text}' is ambiguous: it could be {first.Caption} or {second.Caption}"),
            var found => found.FirstOrDefault(),
        };
    }

    /// <summary>Whether the name belongs to these tables, or to those of a query around them.</summary>
    public bool Knows(ColumnSyntax column) => Find(column) is not null || Outer?.Scope.Knows(column) == true;

    public SyntaxException UnknownAlias(NameSyntax alias) =>
        Context.Unknown("alias", alias, AllTables().Select(table => table.Alias.Text));

    public SyntaxException Unknown(ColumnSyntax column) =>
        column.Alias is null ? Context.Unknown("attribute", column.Attribute, AllTables().SelectMany(NamesIn)) : UnknownAlias(column.Alias);

    private static IEnumerable<string> NamesIn(Table table) => table.Relation.Attributes.Select(attribute => attribute.Name);

    private SyntaxException Lacks(Table table, NameSyntax attribute) => Context.ErrorAt(
        attribute.Offset,
        $"{table.Relation.Name} has no attribute {SourceErrors.Quote(attribute.Text)}{Suggestions.For(attribute.Text, NamesIn(table))}");

    private IEnumerable<Table> AllTables() => Tables.Concat(Outer?.Scope.AllTables() ?? []);
}
