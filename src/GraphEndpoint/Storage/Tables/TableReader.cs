using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Tables;

/// <summary>Reads and searches a table by row number, for one thread. It is mutable: keep it in a field or a local.</summary>
internal unsafe struct TableReader(Table table)
{
    /// <summary>So many blocks after the hint are tried before the whole directory is.</summary>
    private const int NearbyBlocks = 8;

    private const int RowInBlock = Table.BlockRows - 1;

    private long block = -1;
    private PackedColumn* columns;

    public readonly Table Table => table;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Get(int column, long row) => Enter(row >> Table.BlockBits)[column][(int)row & RowInBlock];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row GetRow(long row)
    {
        var columns = Enter(row >> Table.BlockBits);
        var index = (int)row & RowInBlock;
        return new(columns[0][index], columns[1][index], columns[2][index]);
    }

    /// <summary>Fills a span with one column of the rows from a given one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(int column, long row, Span<ulong> ids)
    {
        while (!ids.IsEmpty)
        {
            var index = (int)row & RowInBlock;
            var count = Math.Min(ids.Length, Table.BlockRows - index);
            Enter(row >> Table.BlockBits)[column].Decode(index, ids[..count]);
            ids = ids[count..];
            row += count;
        }
    }

    /// <summary>The first row of a range that has at least an id in a column; else the end of the range.</summary>
    /// <param name="column">The column to search.</param>
    /// <param name="range">Rows that agree in all earlier columns.</param>
    /// <param name="hint">A row of the range, or its end, before which all ids are known to be smaller.</param>
    /// <param name="id">The id to look for.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Seek(int column, RowRange range, long hint, ulong id)
    {
        if (hint == range.End)
        {
            return hint;
        }

        var block = hint >> Table.BlockBits;
        var lastBlock = (range.End - 1) >> Table.BlockBits;
        var start = (int)hint & RowInBlock;

        // The last row of the range's last block may lie beyond the range, so the directory is never asked about it.
        var lastIds = table.LastIds(column);
        if (block < lastBlock && lastIds[block] < id)
        {
            var near = Math.Min(block + NearbyBlocks, lastBlock);
            block = near == lastBlock || lastIds[near] >= id
                ? FindBlock(lastIds, block, near, id)
                : FindBlock(lastIds, range.Start >> Table.BlockBits, lastBlock, id);
            start = 0;
        }

        var firstRow = block << Table.BlockBits;
        return firstRow + Enter(block)[column].Seek(start, (int)Math.Min(range.End - firstRow, Table.BlockRows), id);
    }

    /// <summary>The rows that have exactly an id, with arguments as for <see cref="Seek"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowRange Narrow(int column, RowRange range, long hint, ulong id)
    {
        var start = Seek(column, range, hint, id);
        if (start == range.End || Get(column, start) != id)
        {
            return new(start, start);
        }

        // Most keys have a single row. No stored id has all bits set, so its successor exists.
        var end = start + 1;
        return new(start, end == range.End || Get(column, end) != id ? end : Seek(column, new(end, range.End), end + 1, id + 1));
    }

    /// <summary>The rows that have one of some ids in a column, among rows that agree in all earlier columns.</summary>
    public RowRange Between(int column, RowRange range, IdRange ids)
    {
        var start = ids.First.IsBound ? Seek(column, range, range.Start, ids.First.Bits) : range.Start;
        return new(start, ids.Last >= IdRange.All.Last ? range.End : Seek(column, range, start, ids.Last.Bits + 1));
    }

    /// <summary>The rows that have an id in the first column.</summary>
    public RowRange Find(ulong id) => Narrow(0, table.AllRows, 0, id);

    /// <summary>The first block after one that ends below the id which does not, or else the last one.</summary>
    private static long FindBlock(ulong* lastIds, long below, long last, ulong id)
    {
        for (var count = last - below; count > 1;)
        {
            var half = count >> 1;
            below += half & -(long)Unsafe.BitCast<bool, byte>(lastIds[below + half] < id);
            count -= half;
        }

        return below + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PackedColumn* Enter(long block)
    {
        if (block != this.block)
        {
            Move(block);
        }

        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(long block)
    {
        columns = table.ColumnsOf(block);
        this.block = block;
    }
}
