using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Tables;

/// <summary>Where a table's directory lies in its file. The default is the empty table.</summary>
internal readonly record struct TableLocation(long DirectoryOffset, long RowCount);

/// <summary>Distinct, sorted rows of three ids in bit-packed blocks, under a directory of each block's last row.</summary>
internal sealed unsafe class Table
{
    public const int ColumnCount = 3;
    public const int BlockBits = 7;
    public const int BlockRows = 1 << BlockBits;
    public const int MaxBlockSize = ColumnCount * (PackedColumn.HeaderSize + (BlockRows * sizeof(ulong)));

    /// <summary>About how many rows can be indexed in the time of one search.</summary>
    private const int RowsPerSearch = 24;

    private readonly MappedFile? file;
    private long searches;
    private readonly ulong* directory;
    private readonly long blockCount;

    /// <summary>Verifies the directory, so that searches need not. Blocks are verified as they are entered.</summary>
    public Table(MappedFile? file, TableLocation location)
    {
        this.file = file;
        RowCount = location.RowCount;
        blockCount = (RowCount + BlockRows - 1) >> BlockBits;
        if (RowCount > 0)
        {
            directory = (ulong*)file!.Read(location.DirectoryOffset, (ColumnCount + 1) * blockCount * sizeof(ulong));
        }
    }

    public long RowCount { get; }

    public RowRange AllRows => new(0, RowCount);

    /// <summary>Null until searching has taken about as long as building it does.</summary>
    public KeyIndex? Index { get; private set; }

    /// <summary>Counts searches in the first column. The thread whose searches tip the balance builds the index.</summary>
    public void NoteSearches(int count)
    {
        if (Index is null && RowCount > 0)
        {
            var (total, due) = (Interlocked.Add(ref searches, count), RowCount / RowsPerSearch);
            if (total > due && total - count <= due)
            {
                Index = KeyIndex.Build(this, file!);
            }
        }
    }

    /// <summary>For each block, the id that its last row has in a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong* LastIds(int column) => directory + (column * blockCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackedColumn* ColumnsOf(long block) =>
        (PackedColumn*)file!.ReadAtMost((long)directory[(ColumnCount * blockCount) + block], MaxBlockSize);
}
