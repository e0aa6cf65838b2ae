using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Tables;

/// <summary>Finds keys in one column and their values in the next. It is mutable: keep it in a field.</summary>
/// <param name="reader">A reader of the table.</param>
/// <param name="keyColumn">The column of the keys.</param>
/// <param name="range">Rows that agree in all earlier columns.</param>
internal struct PairFinder(TableReader reader, int keyColumn, RowRange range)
{
    public TableReader Reader = reader;

    private KeyFinder keys = new(keyColumn, range);

    // The last pair sought, and the first row that was not below it. No stored key is unbound, so at first this is never used.
    private TermId key;
    private TermId value;
    private long row;

    public readonly RowRange AllRows => keys.Range;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowRange Find(TermId key) => keys.Find(ref Reader, key.Bits);

    public RowRange Find(TermId key, TermId value) =>
        Contains(key, value) ? Reader.Narrow(keyColumn + 1, Find(key), row, value.Bits) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(TermId key, TermId value)
    {
        var rows = Find(key);
        if (rows.IsEmpty)
        {
            return false;
        }

        row = Reader.Seek(keyColumn + 1, rows, key == this.key && value >= this.value ? row : rows.Start, value.Bits);
        (this.key, this.value) = (key, value);
        return row < rows.End && Reader.Get(keyColumn + 1, row) == value.Bits;
    }
}
