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

    private readonly ulong[] ids = new ulong[Table.ColumnCount * Table.BlockRows];
    private readonly byte[] buffer = GC.AllocateUninitializedArray<byte>(BufferSize);
    private readonly List<ulong>[] lastIds = [[], [], []];
    private readonly List<ulong> offsets = [];
    private int rowsInBlock;
    private int buffered;
    private int placedBlocks;
    private long rowCount;

    /// <summary>Adds a row, which must follow the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Row row)
    {
        var (ids, index) = (this.ids, rowsInBlock);
        ids[index] = row.First;
        ids[index + Table.BlockRows] = row.Second;
        ids[index + (2 * Table.BlockRows)] = row.Third;
        if (++rowsInBlock == Table.BlockRows)
        {
            PackBlock();
        }
    }

    /// <summary>Writes the directory, and gets ready for the next table.</summary>
    public TableLocation Finish()
    {
        if (rowsInBlock > 0)
        {
            PackBlock();
        }

        PlaceBlocks();
        ulong[] directory = [.. lastIds[0], .. lastIds[1], .. lastIds[2], .. offsets];
        var location = new TableLocation(file.Append<ulong>(directory), rowCount);
        Array.ForEach(lastIds, ids => ids.Clear());
        offsets.Clear();
        placedBlocks = 0;
        rowCount = 0;
        return location;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackBlock()
    {
        if (buffered + Table.MaxBlockSize + sizeof(ulong) > BufferSize)
        {
            PlaceBlocks();
        }

        offsets.Add((ulong)buffered);
        fixed (byte* block = &buffer[buffered])
        {
            var size = Table.ColumnCount * PackedColumn.HeaderSize;
            for (var column = 0; column < Table.ColumnCount; column++)
            {
                var ids = this.ids.AsSpan(column * Table.BlockRows, rowsInBlock);
                size += ((PackedColumn*)block)[column].Pack(ids, block + size);
                lastIds[column].Add(ids[^1]);
            }

            buffered += size;
        }

        rowCount += rowsInBlock;
        rowsInBlock = 0;
    }

    /// <summary>Appends the buffered blocks, and turns their offsets in the buffer into offsets in the file.</summary>
    private void PlaceBlocks()
    {
        // Whole words keep every directory in the file aligned.
        var padding = -buffered & (sizeof(ulong) - 1);
        buffer.AsSpan(buffered, padding).Clear();
        var start = (ulong)file.Append<byte>(buffer.AsSpan(0, buffered + padding));
        foreach (ref var offset in CollectionsMarshal.AsSpan(offsets)[placedBlocks..])
        {
            offset += start;
        }

        placedBlocks = offsets.Count;
        buffered = 0;
    }
}
