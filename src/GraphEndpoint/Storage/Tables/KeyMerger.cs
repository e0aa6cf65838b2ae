using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Tables;

/// <summary>
/// The table's side of a merge join: reads the first column a block at a time along ascending keys, and skips the blocks
/// between them. A key out of order is still found, by a search.
/// </summary>
internal sealed class KeyMerger(Table table)
{
    private readonly ulong[] block = new ulong[Table.BlockRows];
    private TableReader reader = new(table);

    // The decoded rows, and the first of them that is above the last key.
    private long firstRow;
    private int count;
    private int position;
    private ulong lastKey = ulong.MaxValue;
    private RowRange lastRows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(ReadOnlySpan<TermId> keys, Span<RowRange> rows)
    {
        for (var index = 0; index < keys.Length; index++)
        {
            var key = keys[index].Bits;
            if (key != lastKey)
            {
                var isInBlock = key > lastKey && position < count && key < block[count - 1];
                (lastRows, lastKey) = (isInBlock ? Walk(key) : Jump(key), key);
            }

            rows[index] = lastRows;
        }
    }

    /// <summary>For a key below the block's last, which therefore ends both loops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RowRange Walk(ulong key)
    {
        var ids = block;
        var start = position;
        while (ids[start] < key)
        {
            start++;
        }

        var end = start;
        while (ids[end] == key)
        {
            end++;
        }

        position = end;
        return new(firstRow + start, firstRow + end);
    }

    private RowRange Jump(ulong key)
    {
        var rows = reader.Narrow(0, table.AllRows, key > lastKey ? lastRows.End : 0, key);
        (firstRow, position) = (rows.End, 0);
        count = (int)Math.Min(Table.BlockRows - (firstRow % Table.BlockRows), table.RowCount - firstRow);
        reader.Decode(0, firstRow, block.AsSpan(0, count));
        return rows;
    }
}
