using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Changes;

/// <summary>Reads ranges of a <see cref="ChangedTable"/> in order, for one thread. It is mutable: keep it in a field.</summary>
/// <remarks>Each change knows its position among the stored rows, so those between two changes are read without comparing.</remarks>
internal struct ChangedRows(ChangedTable table)
{
    private readonly ChangeNode? root = table.Changes;
    private TableReader reader = new(table.Stored);
    private KeyFinder keys = new(0, table.Stored.AllRows);

    // The stored rows that are left, and the one at which the next change applies.
    private long row;
    private long stop;
    private long end;

    private ChangeNode? leaf;
    private int index;
    private bool hasChange;
    private Row last;

    public void Start(in RowPrefix prefix)
    {
        (row, end) = prefix.Find(ref reader, ref keys);
        last = prefix.Last;
        var isNear = leaf is not null && leaf.RowAt(0).Precedes(prefix.First) && !leaf.LastRow.Precedes(prefix.First);
        leaf = (isNear ? leaf : root)?.Seek(prefix.First, out index);
        FindStop();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out Row next)
    {
        while (row == stop)
        {
            if (!hasChange)
            {
                next = default;
                return false;
            }

            if (TakeChange(out next))
            {
                return true;
            }
        }

        next = reader.GetRow(row++);
        return true;
    }

    /// <summary>Reads up to so many rows, and fewer only at the end. Columns that are not wanted may be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read(Span<ulong> first, Span<ulong> second, Span<ulong> third, int limit)
    {
        var count = 0;
        while (count < limit)
        {
            if (row < stop)
            {
                var run = (int)Math.Min(limit - count, stop - row);
                Decode(0, first, count, run);
                Decode(1, second, count, run);
                Decode(2, third, count, run);
                row += run;
                count += run;
            }
            else if (!hasChange)
            {
                break;
            }
            else if (TakeChange(out var added))
            {
                Put(first, count, added.First);
                Put(second, count, added.Second);
                Put(third, count++, added.Third);
            }
        }

        return count;
    }

    /// <summary>Sets an id of a column, unless that is empty because it is not wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put(Span<ulong> ids, int index, ulong id)
    {
        if (!ids.IsEmpty)
        {
            ids[index] = id;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Decode(int column, Span<ulong> ids, int start, int count)
    {
        if (!ids.IsEmpty)
        {
            reader.Decode(column, row, ids.Slice(start, count));
        }
    }

    /// <summary>Returns an added row, or passes over a removed one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeChange(out Row changed)
    {
        changed = leaf!.RowAt(index);
        var isRemoval = leaf.IsRemovalAt(index);
        row += isRemoval ? 1 : 0;
        if (++index == leaf.Count)
        {
            // No stored id has all bits set, so its successor exists.
            leaf = root!.Seek(changed with { Third = changed.Third + 1 }, out index);
        }

        FindStop();
        return !isRemoval;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindStop()
    {
        hasChange = leaf is not null && !last.Precedes(leaf.RowAt(index));
        stop = hasChange ? leaf!.PositionAt(index) : end;
    }
}
