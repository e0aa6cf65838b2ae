namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

/// <summary>A generated query, and how much of its answer is fixed.</summary>
/// <param name="Text">The whole query.</param>
/// <param name="WithoutLimit">The same up to its LIMIT.</param>
/// <param name="OrderedColumns">The columns whose sequence of values ORDER BY fixes.</param>
/// <param name="Offset">How many rows are skipped.</param>
/// <param name="Limit">How many are wanted.</param>
internal sealed record SqlCase(string Text, string WithoutLimit, int[] OrderedColumns, int Offset, int Limit)
{
    public IEnumerable<string[]> Slice(List<string[]> all) => all.Skip(Offset).Take(Limit);

    /// <summary>Whether the rows are as many as the slice's, have its ordered values, and are part of the bag of all rows.</summary>
    public bool Accepts(List<string[]> rows, List<string[]> all)
    {
        var supply = all.CountBy(Key).ToDictionary();
        return rows.CountBy(Key).All(each => each.Value <= supply.GetValueOrDefault(each.Key))
            && rows.Select(OrderKey).SequenceEqual(Slice(all).Select(OrderKey));
    }

    private static string Key(IEnumerable<string> row) => string.Join(", ", row);

    private string OrderKey(string[] row) => Key(OrderedColumns.Select(column => row[column]));
}
