using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Loading;

/// <summary>The rows of a sorted part, or those that the database keeps, as input to a merge.</summary>
internal struct TableRows : IMergeSource<TableRows>
{
    public Row Current;

    private readonly OldRows? old;
    private readonly long end;
    private TableReader reader;
    private long next;

    public TableRows(Table table) => (reader, end) = (new(table), table.RowCount);

    public TableRows(OldRows old) => this.old = old;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (next < end)
        {
            Current = reader.GetRow(next++);
            return true;
        }

        return old is not null && old.TryRead(out Current);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Precedes(ref TableRows other) => Current.Precedes(other.Current);
}
