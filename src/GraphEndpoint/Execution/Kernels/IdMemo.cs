using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Kernels;

/// <summary>Remembers a result for each id, within a bound. It stands aside while the ids do not repeat.</summary>
internal sealed class IdMemo(QueryRun run)
{
    private const int RowsBeforeStarting = 16;
    private const int MostIds = 1 << 18;
    private const int RowsPassedForEachId = 16;

    /// <summary>A memo is not charged to the query, so it keeps to a small share of the limit: 64 bytes an id in a 64th of it.</summary>
    private readonly int capacity = (int)Math.Clamp(run.Memory.Limit / (64 * 64), Batch.MaxRows, MostIds);
    private readonly TermId[][] columns = new TermId[1][];
    private KeyTable? table;
    private Cell[] results = [];

    /// <summary>How many ids it takes in before it judges whether they repeat. Each trial is longer than the last.</summary>
    private int trial = 4096;
    private long asked;
    private long rowsToPass = RowsBeforeStarting;

    public int Count => table?.Count ?? 0;

    /// <summary>By the number of an id.</summary>
    public Cell[] Results => results;

    public bool IsWorthAsking(int rows)
    {
        var repeats = asked - Count >= Count / 4;
        if (Count >= capacity || (Count >= trial && !repeats))
        {
            rowsToPass = repeats ? 0 : (long)RowsPassedForEachId * Count;
            (table, asked, trial) = (null, 0, Math.Min(8 * trial, MostIds));
        }

        rowsToPass -= rows;
        return rowsToPass < 0;
    }

    /// <summary>Numbers the ids, and returns the first number whose result the caller has to fill in. The others follow in order.</summary>
    public int Number(TermId[] ids, Span<int> numbers)
    {
        table ??= new(1);
        var firstNew = table.Count;
        columns[0] = ids;
        table.FindOrAdd(columns, numbers.Length, numbers);
        asked += numbers.Length;
        if (table.Count > results.Length)
        {
            Array.Resize(ref results, Math.Max(table.Count, 2 * results.Length));
        }

        return firstNew;
    }
}
