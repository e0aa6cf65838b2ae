using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution;

/// <summary>Rows as one column of ids for each variable. It belongs to its producer, and is valid until that is asked for more.</summary>
internal sealed class Batch(int width)
{
    public const int MaxRows = Tuning.LargestBatch;

    private static readonly TermId[] AllUnbound = new TermId[MaxRows];
    private static readonly int[] RowNumbers = [.. Enumerable.Range(0, MaxRows)];

    /// <summary>By variable index. A missing column is unbound in every row, or is one that nobody reads any more.</summary>
    public TermId[]?[] Columns { get; } = new TermId[width][];

    public int Count { get; set; }

    /// <summary>A column to read.</summary>
    public TermId[] this[Variable variable] => Columns[variable.Index] ?? AllUnbound;

    /// <summary>The numbers of the first so many rows.</summary>
    public static ReadOnlySpan<int> FirstRows(int count) => RowNumbers.AsSpan(0, count);

    /// <summary>A buffer for at least that many rows: the given one if it is large enough.</summary>
    public static T[] Reserve<T>(ref T[]? buffer, int rows)
    {
        if (buffer is null || buffer.Length < rows)
        {
            buffer = GC.AllocateUninitializedArray<T>(Math.Min(MaxRows, Math.Max(rows, 2 * (buffer?.Length ?? 0))));
        }

        return buffer;
    }

    /// <summary>Shows the same rows as another batch, without copying them.</summary>
    public Batch Share(Batch source)
    {
        source.Columns.CopyTo(Columns, 0);
        Count = source.Count;
        return this;
    }

    public Batch With(Variable variable, TermId[]? column)
    {
        Columns[variable.Index] = column;
        return this;
    }
}
