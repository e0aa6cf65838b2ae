using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>Rows of keys. The code that reads them is compiled once for each layout.</summary>
internal interface IKeyRows
{
    static ulong Mix(ulong hash, TermId id) => (hash ^ (hash >> 32) ^ id.Bits) * 0x9E3779B97F4A7C15;

    ulong Hash(int row);

    bool IsAt(int row, TermId[] keys, int number);

    void CopyTo(int row, TermId[] keys, int number);
}

internal readonly ref struct OneRow(ReadOnlySpan<TermId> key) : IKeyRows
{
    private readonly ReadOnlySpan<TermId> key = key;

    public ulong Hash(int row)
    {
        var hash = 0UL;
        foreach (var id in key)
        {
            hash = IKeyRows.Mix(hash, id);
        }

        return hash;
    }

    public bool IsAt(int row, TermId[] keys, int number) =>
        MemoryMarshal.AsBytes(key).SequenceEqual(MemoryMarshal.AsBytes(keys.AsSpan(number * key.Length, key.Length)));

    public void CopyTo(int row, TermId[] keys, int number) => key.CopyTo(keys.AsSpan(number * key.Length));
}

internal readonly ref struct OneColumn(ReadOnlySpan<TermId> ids) : IKeyRows
{
    private readonly ReadOnlySpan<TermId> ids = ids;

    public ulong Hash(int row) => IKeyRows.Mix(0, ids[row]);

    public bool IsAt(int row, TermId[] keys, int number) => keys[number].Bits == ids[row].Bits;

    public void CopyTo(int row, TermId[] keys, int number) => keys[number] = ids[row];
}

internal readonly ref struct TwoColumns(ReadOnlySpan<TermId> first, ReadOnlySpan<TermId> second) : IKeyRows
{
    private readonly ReadOnlySpan<TermId> first = first;
    private readonly ReadOnlySpan<TermId> second = second;

    public ulong Hash(int row) => IKeyRows.Mix(IKeyRows.Mix(0, first[row]), second[row]);

    public bool IsAt(int row, TermId[] keys, int number) =>
        keys[2 * number].Bits == first[row].Bits && keys[(2 * number) + 1].Bits == second[row].Bits;

    public void CopyTo(int row, TermId[] keys, int number) => (keys[2 * number], keys[(2 * number) + 1]) = (first[row], second[row]);
}

internal readonly ref struct ManyColumns(ReadOnlySpan<TermId[]> columns, int start) : IKeyRows
{
    private readonly ReadOnlySpan<TermId[]> columns = columns;

    public ulong Hash(int row)
    {
        var hash = 0UL;
        foreach (var column in columns)
        {
            hash = IKeyRows.Mix(hash, column[start + row]);
        }

        return hash;
    }

    public bool IsAt(int row, TermId[] keys, int number)
    {
        for (var index = 0; index < columns.Length; index++)
        {
            if (keys[(number * columns.Length) + index].Bits != columns[index][start + row].Bits)
            {
                return false;
            }
        }

        return true;
    }

    public void CopyTo(int row, TermId[] keys, int number)
    {
        for (var index = 0; index < columns.Length; index++)
        {
            keys[(number * columns.Length) + index] = columns[index][start + row];
        }
    }
}
