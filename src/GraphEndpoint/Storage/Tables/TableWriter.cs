using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Tables;

/// <summary>
/// Writes one <see cref="Table"/> after another. Several writers may share a file: their blocks then interleave.
/// </summary>
internal sealed unsafe class TableWriter(PagedFileWriter file)
{
    private const int BufferSize = 64 * 1024;

    private readonly ulong[] _ids = new ulong[Table.ColumnCount * Table.BlockRows];
    private readonly byte[] _buffer = GC.AllocateUninitializedArray<byte>(BufferSize);
    private readonly List<ulong>[] _lastIds = [[], [], []];
    private readonly List<ulong> _offsets = [];
    private int _rowsInBlock;
    private int _buffered;
    private int _placedBlocks;
    private long _rowCount;

    /// <summary>Adds a row, which must follow the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Row row)
    {
        var (ids, index) = (_ids, _rowsInBlock);
        ids[index] = row.First;
        ids[index + Table.BlockRows] = row.Second;
        ids[index + (2 * Table.BlockRows)] = row.Third;
        if (++_rowsInBlock == Table.BlockRows)
        {
            PackBlock();
        }
    }

    /// <summary>Writes the directory, and gets ready for the next table.</summary>
    public TableLocation Finish()
    {
        if (_rowsInBlock > 0)
        {
            PackBlock();
        }

        PlaceBlocks();
        ulong[] directory = [.. _lastIds[0], .. _lastIds[1], .. _lastIds[2], .. _offsets];
        var location = new TableLocation(file.Append<ulong>(directory), _rowCount);
        Array.ForEach(_lastIds, ids => ids.Clear());
        _offsets.Clear();
        _placedBlocks = 0;
        _rowCount = 0;
        return location;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackBlock()
    {
        if (_buffered + Table.MaxBlockSize + sizeof(ulong) > BufferSize)
        {
            PlaceBlocks();
        }

        _offsets.Add((ulong)_buffered);
        fixed (byte* block = &_buffer[_buffered])
        {
            var size = Table.ColumnCount * PackedColumn.HeaderSize;
            for (var column = 0; column < Table.ColumnCount; column++)
            {
                var ids = _ids.AsSpan(column * Table.BlockRows, _rowsInBlock);
                size += ((PackedColumn*)block)[column].Pack(ids, block + size);
                _lastIds[column].Add(ids[^1]);
            }

            _buffered += size;
        }

        _rowCount += _rowsInBlock;
        _rowsInBlock = 0;
    }

    /// <summary>Appends the buffered blocks, and turns their offsets in the buffer into offsets in the file.</summary>
    private void PlaceBlocks()
    {
        // Whole words keep every directory in the file aligned.
        var padding = -_buffered & (sizeof(ulong) - 1);
        _buffer.AsSpan(_buffered, padding).Clear();
        var start = (ulong)file.Append<byte>(_buffer.AsSpan(0, _buffered + padding));
        foreach (ref var offset in CollectionsMarshal.AsSpan(_offsets)[_placedBlocks..])
        {
            offset += start;
        }

        _placedBlocks = _offsets.Count;
        _buffered = 0;
    }
}
