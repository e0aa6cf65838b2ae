using System.Collections.Concurrent;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>
/// The build side of a hash join, which any number of threads may probe. It is keyed on the shared variables that turn out to be
/// bound in all of its rows; the others are compared row by row, since an unbound variable is compatible with anything.
/// </summary>
internal sealed class JoinTable
{
    public const int End = KeyTable.Absent;

    private readonly KeyTable keys;

    /// <summary>By the number of a key, its first row. Null if no key repeats, so that the two are the same.</summary>
    private readonly int[]? firstRows;
    private readonly int[]? nextRows;
    private ConcurrentDictionary<Variable, IdBitmap?>? members;

    public JoinTable(RowTable rows, VariableSet shared, CancellationToken cancellation)
    {
        Rows = rows;
        SharedColumns = [.. Enumerable.Range(0, rows.Variables.Count).Where(column => shared.Contains(rows.Variables[column]))];
        KeyColumns = Array.FindAll(SharedColumns, column => !rows[column].Contains(TermId.Unbound));
        LooseColumns = [.. SharedColumns.Except(KeyColumns)];
        keys = new(KeyColumns.Length);
        var numbers = NumberKeys(cancellation);
        if (keys.Count < rows.Count)
        {
            (firstRows, nextRows) = (new int[keys.Count], numbers);
            Array.Fill(firstRows, End);

            // Backwards, so that each chain lists its rows in their order.
            for (var row = rows.Count - 1; row >= 0; row--)
            {
                ref var first = ref firstRows[numbers[row]];
                (nextRows[row], first) = (first, row);
            }
        }
    }

    public RowTable Rows { get; }

    // Indexes into the rows' columns.
    public int[] SharedColumns { get; }

    public int[] KeyColumns { get; }

    public int[] LooseColumns { get; }

    /// <summary>The first row with a key, or <see cref="End"/>.</summary>
    public int First(ReadOnlySpan<TermId> key) => keys.Find(key) is var number && number == End ? End : firstRows?[number] ?? number;

    /// <summary>The same for many keys.</summary>
    public void First(TermId[][] columns, Span<int> rows)
    {
        keys.Find(columns, rows.Length, rows);
        for (var index = 0; firstRows is not null && index < rows.Length; index++)
        {
            rows[index] = rows[index] == End ? End : firstRows[rows[index]];
        }
    }

    /// <summary>The next row with the same key, or <see cref="End"/>.</summary>
    public int Next(int row) => nextRows is null ? End : nextRows[row];

    /// <summary>The ids that a probe row must have for a variable, or null if that cannot be said cheaply.</summary>
    public IdBitmap? MembersOf(Variable variable) => LazyInitializer.EnsureInitialized(ref members).GetOrAdd(
        variable,
        static (key, table) => table.KeyColumns.Contains(table.Rows.Variables.IndexOf(key)) ? IdBitmap.Of(table.Rows[key]) : null,
        this);

    private int[] NumberKeys(CancellationToken cancellation)
    {
        var numbers = GC.AllocateUninitializedArray<int>(Rows.Count);
        var columns = Array.ConvertAll(KeyColumns, _ => new TermId[Math.Min(Rows.Count, Batch.MaxRows)]);
        for (var start = 0; start < Rows.Count; start += Batch.MaxRows)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = Math.Min(Batch.MaxRows, Rows.Count - start);
            for (var index = 0; index < columns.Length; index++)
            {
                Rows[KeyColumns[index]].Slice(start, count).CopyTo(columns[index]);
            }

            keys.FindOrAdd(columns, count, numbers.AsSpan(start, count));
        }

        return numbers;
    }
}
