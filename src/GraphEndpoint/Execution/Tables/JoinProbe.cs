using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>Looks for the partners of probe rows in a <see cref="JoinTable"/>, for one thread.</summary>
internal sealed class JoinProbe
{
    private TermId[] key = [];
    private TermId[][] columns = [];
    private int[]? firstRows;
    private bool hasKey;

    public JoinTable Table { get; private set; } = null!;

    /// <summary>
    /// Each row's first partner, from which <see cref="JoinTable.Next"/> leads to the others. Null if that is not the whole
    /// story, because some shared variable is unbound on either side.
    /// </summary>
    public int[]? FindAll(JoinTable table, Batch probe)
    {
        Table = table;
        if (table.LooseColumns.Length > 0)
        {
            return null;
        }

        columns = columns.Length == table.KeyColumns.Length ? columns : new TermId[table.KeyColumns.Length][];
        for (var index = 0; index < columns.Length; index++)
        {
            columns[index] = probe[table.Rows.Variables[table.KeyColumns[index]]];
            if (MemoryMarshal.Cast<TermId, ulong>(columns[index].AsSpan(0, probe.Count)).Contains(0UL))
            {
                return null;
            }
        }

        table.First(columns, Batch.Reserve(ref firstRows, probe.Count).AsSpan(0, probe.Count));
        return firstRows;
    }

    /// <summary>The first row that may be compatible with a probe row. One that lacks part of the key must try them all.</summary>
    public int First(JoinTable table, Batch probe, int row)
    {
        (Table, hasKey) = (table, true);
        key = key.Length == table.KeyColumns.Length ? key : new TermId[table.KeyColumns.Length];
        for (var index = 0; index < key.Length; index++)
        {
            key[index] = probe[table.Rows.Variables[table.KeyColumns[index]]][row];
            hasKey &= key[index].IsBound;
        }

        return hasKey ? table.First(key) : Next(-1);
    }

    public int Next(int candidate)
    {
        if (hasKey)
        {
            return Table.Next(candidate);
        }

        return candidate + 1 < Table.Rows.Count ? candidate + 1 : JoinTable.End;
    }

    public bool IsCompatible(int candidate, Batch probe, int row)
    {
        foreach (var column in hasKey ? Table.LooseColumns : Table.SharedColumns)
        {
            var (built, probed) = (Table.Rows[column][candidate], probe[Table.Rows.Variables[column]][row]);
            if (built != probed && built.IsBound && probed.IsBound)
            {
                return false;
            }
        }

        return true;
    }
}
