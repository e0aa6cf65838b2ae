using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>
/// Cuts a relation by a whole column of keys, for one thread. It first finds the rows of all keys and then reads them, so
/// that the processor can wait for many at once. Keys with unmerged changes, or in a scope that hides rows, go by the cursor.
/// </summary>
/// <param name="cursor">Is taken over.</param>
/// <param name="isMerge">Whether the keys are expected to ascend densely.</param>
internal sealed class BatchCutter(RelationCursor cursor, bool isMerge)
{
    private static readonly RowRange ByCursor = new(0, -1);

    private readonly Table? table = cursor.PlainTable;
    private TableReader reader = new(cursor.PlainTable!);
    private KeyFinder finder = new(0, cursor.PlainTable?.AllRows ?? default);
    private KeyMerger? merger;
    private RowRange[] ranges = [];
    private TermId[] keys = [];
    private int count;

    /// <summary>Whether the cursor is in the middle of the current key.</summary>
    private bool isCutting;

    /// <summary>The first key that has not been read to its end.</summary>
    public int Current { get; private set; }

    public bool IsDone => Current == count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(TermId[] column, int keyCount)
    {
        (keys, count, Current, isCutting) = (column, keyCount, 0, false);
        ranges = ranges.Length < count ? GC.AllocateUninitializedArray<RowRange>(Math.Max(count, 2 * ranges.Length)) : ranges;
        var found = ranges.AsSpan(0, count);
        if (table is null)
        {
            found.Fill(ByCursor);
            return;
        }

        if (isMerge)
        {
            (merger ??= new(table)).Find(column.AsSpan(0, count), found);
        }
        else
        {
            finder.Find(ref reader, column.AsSpan(0, count), found);
        }

        cursor.MarkChanged(column.AsSpan(0, count), found, ByCursor);
    }

    /// <summary>Leaves out what is left of a key.</summary>
    public void Skip(int key)
    {
        ranges[key] = default;
        isCutting &= key != Current;
    }

    /// <summary>Instead of reading: the number of a key's values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CountOf(int key) => ranges[key].Count is >= 0 and var rows ? rows : CountByCursor(key, long.MaxValue);

    /// <summary>Instead of reading: whether a key has a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasAny(int key) => (ranges[key].Count is >= 0 and var rows ? rows : CountByCursor(key, 1)) > 0;

    /// <summary>Gives the next values, each with the index of its key: as many as fit, and fewer only at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read(Span<int> sources, Span<TermId> values)
    {
        var local = reader;
        var found = ranges.AsSpan(0, count);
        var (key, filled) = (Current, 0);
        while (key < found.Length && filled < values.Length)
        {
            var (start, end) = found[key];
            if (end == start + 1)
            {
                sources[filled] = key++;
                values[filled++] = new(local.Get(1, start));
            }
            else if (end == start)
            {
                key++;
            }
            else
            {
                var taken = ReadSeveral(key, values[filled..]);
                sources.Slice(filled, taken).Fill(key);
                filled += taken;
                key += found[key].IsEmpty ? 1 : 0;
            }
        }

        Current = key;
        return filled;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadSeveral(int key, Span<TermId> values)
    {
        var (start, end) = ranges[key];
        if (end > start)
        {
            var taken = (int)Math.Min(end - start, values.Length);
            reader.Decode(1, start, MemoryMarshal.Cast<TermId, ulong>(values[..taken]));
            ranges[key] = new(start + taken, end);
            return taken;
        }

        if (!isCutting)
        {
            cursor.Cut(keys[key]);
        }

        var read = cursor.Read([], values, []);
        isCutting = read == values.Length;
        ranges[key] = isCutting ? ByCursor : default;
        return read;
    }

    private long CountByCursor(int key, long enough)
    {
        cursor.Cut(keys[key]);
        return enough == 1 ? cursor.Read([], stackalloc TermId[1], []) : cursor.CountRows();
    }
}
