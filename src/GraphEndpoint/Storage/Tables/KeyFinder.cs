using System.Runtime.CompilerServices;

namespace GraphEndpoint.Storage.Tables;

/// <summary>
/// Finds the rows of one id after another in a column. It remembers the last answer, so a repeated id costs nothing and a
/// greater one is sought from there. It is mutable: keep it in a field or a local.
/// </summary>
/// <param name="column">The column to search.</param>
/// <param name="range">Rows that agree in all earlier columns.</param>
internal struct KeyFinder(int column, RowRange range)
{
    // No stored id has all bits set, so this starts as a true answer.
    private ulong id = ulong.MaxValue;
    private RowRange rows;

    public readonly RowRange Range => range;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowRange Find(ref TableReader reader, ulong id)
    {
        if (id != this.id)
        {
            rows = reader.Narrow(column, range, id > this.id ? rows.End : range.Start, id);
            this.id = id;
        }

        return rows;
    }
}
