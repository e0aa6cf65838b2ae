using System.Runtime.InteropServices;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>Rows held in memory, column by column.</summary>
internal sealed class RowTable(VariableSet variables)
{
    private readonly List<TermId>[] columns = [.. variables.Select(_ => new List<TermId>())];

    public VariableSet Variables { get; } = variables;

    public int Count { get; private set; }

    /// <summary>With room for the columns to double.</summary>
    public long SizeInBytes => 2L * sizeof(ulong) * columns.Length * Count;

    /// <summary>The column of the variable at that index in <see cref="Variables"/>.</summary>
    public ReadOnlySpan<TermId> this[int column] => CollectionsMarshal.AsSpan(columns[column]);

    public ReadOnlySpan<TermId> this[Variable variable] => this[Variables.IndexOf(variable)];

    public void Add(Batch batch)
    {
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column].AddRange(batch[Variables[column]].AsSpan(0, batch.Count));
        }

        Count = checked(Count + batch.Count);
    }

    /// <summary>Keeps only the given rows, in the given order.</summary>
    public void Keep(ReadOnlySpan<int> rows)
    {
        var kept = new TermId[rows.Length];
        for (var column = 0; column < columns.Length; column++)
        {
            Gather(column, rows, kept);
            columns[column].Clear();
            columns[column].AddRange(kept);
        }

        Count = rows.Length;
    }

    public void Gather(int column, ReadOnlySpan<int> rows, Span<TermId> target)
    {
        var source = this[column];
        for (var index = 0; index < rows.Length; index++)
        {
            target[index] = source[rows[index]];
        }
    }
}
