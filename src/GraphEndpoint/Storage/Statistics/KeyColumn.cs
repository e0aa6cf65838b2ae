using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Statistics;

/// <summary>The stored values at one end of a triple pattern: a sorted column of some rows of a table. Its values are the keys.</summary>
/// <param name="Table">A table of one generation.</param>
/// <param name="Index">The column. The rows agree in all earlier ones.</param>
/// <param name="Start">The first row.</param>
/// <param name="End">The row after the last.</param>
/// <param name="Distinct">The number of keys, or more.</param>
internal sealed record KeyColumn(Table Table, int Index, long Start, long End, long Distinct)
{
    public long Count => End - Start;

    public RowRange Rows => new(Start, End);

    /// <summary>Whether it is the first column, and so belongs to a predicate as a whole and not to a constant.</summary>
    public bool IsLeading => Index == 0;

    public static KeyColumn Leading(Table table, long distinct) => new(table, 0, 0, table.RowCount, distinct);

    /// <summary>The second column of the rows that have an id in the first.</summary>
    public static KeyColumn Under(Table table, ulong id)
    {
        var rows = new TableReader(table).Find(id);
        return new(table, 1, rows.Start, rows.End, rows.Count);
    }

    /// <summary>The rows whose keys lie between the least and the greatest of another column, which must not be empty.</summary>
    public KeyColumn Within(KeyColumn other)
    {
        var (reader, bounds) = (new TableReader(Table), new TableReader(other.Table));
        var start = reader.Seek(Index, Rows, Start, bounds.Get(other.Index, other.Start));
        var end = reader.Seek(Index, Rows, start, bounds.Get(other.Index, other.End - 1) + 1);
        return new(Table, Index, start, end, Math.Min(Distinct, end - start));
    }

    /// <summary>The number of rows of each of some keys.</summary>
    public float[] DegreesOf(ulong[] keys)
    {
        var reader = new TableReader(Table);
        var degrees = new float[keys.Length];
        var rows = new RowRange(Start, Start);
        for (var index = 0; index < keys.Length; index++)
        {
            // Not by a key finder, whose searches would make planning pay for an index of the whole table.
            var hint = index > 0 && keys[index] > keys[index - 1] ? rows.End : Start;
            rows = reader.Narrow(Index, Rows, hint, keys[index]);
            degrees[index] = rows.Count;
        }

        return degrees;
    }

    public bool Equals(KeyColumn? other) =>
        other is not null && Table == other.Table && Index == other.Index && Start == other.Start && End == other.End;

    public override int GetHashCode() => HashCode.Combine(RuntimeHelpers.GetHashCode(Table), (int)Start, (int)End + Index);
}
