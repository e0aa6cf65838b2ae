using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>
/// The build side of a hash join. It is keyed on the shared variables that turn out to be bound in all of its rows;
/// the others are compared row by row, since an unbound variable is compatible with anything.
/// </summary>
internal sealed class JoinTable
{
    public const int End = -1;

    private readonly KeyTable keys;
    private readonly TermId[] key;
    private readonly List<int> firstRows = [];
    private readonly int[] nextRows;

    // Indexes into the rows' columns.
    private readonly int[] sharedColumns;
    private readonly int[] keyColumns;
    private readonly int[] looseColumns;
    private bool probeHasKey;

    public JoinTable(RowTable rows, VariableSet shared)
    {
        Rows = rows;
        sharedColumns = [.. Enumerable.Range(0, rows.Variables.Count).Where(column => shared.Contains(rows.Variables[column]))];
        keyColumns = Array.FindAll(sharedColumns, column => !rows[column].Contains(TermId.Unbound));
        looseColumns = [.. sharedColumns.Except(keyColumns)];
        keys = new(keyColumns.Length);
        key = new TermId[keyColumns.Length];
        nextRows = new int[rows.Count];

        // Backwards, so that each chain lists its rows in their order.
        for (var row = rows.Count - 1; row >= 0; row--)
        {
            Link(row);
        }
    }

    public RowTable Rows { get; }

    /// <summary>The first row that may be compatible with a probe row. One that lacks part of the key must try them all.</summary>
    public int First(Batch probe, int row)
    {
        probeHasKey = true;
        for (var index = 0; index < key.Length; index++)
        {
            key[index] = probe[Rows.Variables[keyColumns[index]]][row];
            probeHasKey &= key[index].IsBound;
        }

        if (!probeHasKey)
        {
            return Rows.Count > 0 ? 0 : End;
        }

        var number = keys.Find(key);
        return number == KeyTable.Absent ? End : firstRows[number];
    }

    public int Next(int candidate)
    {
        if (probeHasKey)
        {
            return nextRows[candidate];
        }

        return candidate + 1 < Rows.Count ? candidate + 1 : End;
    }

    public bool IsCompatible(int candidate, Batch probe, int row)
    {
        foreach (var column in probeHasKey ? looseColumns : sharedColumns)
        {
            var (built, probed) = (Rows[column][candidate], probe[Rows.Variables[column]][row]);
            if (built != probed && built.IsBound && probed.IsBound)
            {
                return false;
            }
        }

        return true;
    }

    private void Link(int row)
    {
        for (var index = 0; index < key.Length; index++)
        {
            key[index] = Rows[keyColumns[index]][row];
        }

        var number = keys.FindOrAdd(key);
        if (number == firstRows.Count)
        {
            firstRows.Add(End);
        }

        nextRows[row] = firstRows[number];
        firstRows[number] = row;
    }
}
