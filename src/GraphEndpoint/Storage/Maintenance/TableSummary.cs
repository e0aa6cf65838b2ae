using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Maintenance;

/// <summary>A number and a sum of hashes, by which sets of rows in different orders are compared in constant memory.</summary>
internal record struct RowDigest(long Count, ulong Sum)
{
    public void Add(ulong first, ulong second, ulong third)
    {
        Count++;
        Sum += XxHash3.HashToUInt64(MemoryMarshal.AsBytes([first, second, third]));
    }
}

/// <summary>Goes through a table, checking its order and its directory, and counting its keys and pairs.</summary>
internal sealed unsafe class TableSummary
{
    public long Keys { get; private set; }

    public long Pairs { get; private set; }

    /// <param name="table">What to go through.</param>
    /// <param name="onRow">Gets each row.</param>
    /// <param name="onKey">Gets each id of the first column, with its number of rows.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InvalidDataException">The table is unsound.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TableSummary Of(Table table, Action<Row> onRow, Action<ulong, long>? onKey, CancellationToken cancellation)
    {
        var summary = new TableSummary();
        var reader = new TableReader(table);
        var (last, keyStart) = (default(Row), 0L);
        for (var index = 0L; index < table.RowCount; index++)
        {
            var row = reader.GetRow(index);
            if (!last.Precedes(row))
            {
                throw new InvalidDataException($"row {index} is out of order");
            }

            if ((index + 1) % Table.BlockRows == 0 || index + 1 == table.RowCount)
            {
                cancellation.ThrowIfCancellationRequested();
                var block = index >> Table.BlockBits;
                if (row != new Row(table.LastIds(0)[block], table.LastIds(1)[block], table.LastIds(2)[block]))
                {
                    throw new InvalidDataException($"row {index} differs from its entry in the directory");
                }
            }

            if (index > 0 && row.First != last.First)
            {
                onKey?.Invoke(last.First, index - keyStart);
                keyStart = index;
            }

            summary.Keys += keyStart == index ? 1 : 0;
            summary.Pairs += keyStart == index || row.Second != last.Second ? 1 : 0;
            onRow(last = row);
        }

        if (table.RowCount > 0)
        {
            onKey?.Invoke(last.First, table.RowCount - keyStart);
        }

        return summary;
    }
}
