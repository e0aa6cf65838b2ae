using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Changes;

/// <summary>A stored table, and what has been added and removed since it was written.</summary>
internal readonly record struct ChangedTable(Table Stored, ChangeNode? Changes)
{
    public long RowCount => Stored.RowCount + (Changes?.Weight ?? 0);

    /// <summary>The number of rows that begin with one or more ids, in logarithmic time.</summary>
    public long Count(in RowPrefix prefix) => StoredRows(prefix).Count + (Changes?.WeightOf(prefix) ?? 0);

    public RowRange StoredRows(in RowPrefix prefix)
    {
        var reader = new TableReader(Stored);
        var keys = new KeyFinder(0, Stored.AllRows);
        return prefix.Find(ref reader, ref keys);
    }

    /// <summary>The table with one row more or less. The prefix must tell that row from all others.</summary>
    public ChangedTable With(in RowPrefix row, bool isRemoval, object owner) =>
        new(Stored, ChangeNode.Toggle(Changes, row.First, StoredRows(row).Start, isRemoval, owner));
}
