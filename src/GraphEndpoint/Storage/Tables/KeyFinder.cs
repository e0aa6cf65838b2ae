using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Tables;

/// <summary>
/// Finds the rows of one id after another in a column. It remembers the last answer, so a repeated id costs nothing and a
/// greater one is sought from there. It is mutable: keep it in a field or a local.
/// </summary>
/// <param name="column">The column to search.</param>
/// <param name="range">Rows that agree in all earlier columns.</param>
internal struct KeyFinder(int column, RowRange range)
{
    /// <summary>Threads share the table's count, so each adds to it only now and then.</summary>
    private const int SearchesPerNote = 16;

    // No stored id has all bits set, so this starts as a true answer.
    private ulong id = ulong.MaxValue;
    private RowRange rows;
    private int searches;

    public readonly RowRange Range => range;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowRange Find(ref TableReader reader, ulong id)
    {
        if (id != this.id)
        {
            rows = column == 0 && reader.Table.Index is { } index && index.TryFind(id, out var found) ? found : Search(ref reader, id);
            this.id = id;
        }

        return rows;
    }

    /// <summary>Finds many ids in the first column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(ref TableReader reader, ReadOnlySpan<TermId> ids, Span<RowRange> found)
    {
        var index = reader.Table.Index;
        for (var next = 0; next < ids.Length; next++)
        {
            found[next] = index is not null && index.TryFind(ids[next].Bits, out var known) ? known : Find(ref reader, ids[next].Bits);
        }
    }

    private RowRange Search(ref TableReader reader, ulong id)
    {
        if (column == 0 && ++searches % SearchesPerNote == 0)
        {
            reader.Table.NoteSearches(SearchesPerNote);
        }

        return reader.Narrow(column, range, id > this.id ? rows.End : range.Start, id);
    }
}
