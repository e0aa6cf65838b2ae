using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Kernels;

/// <summary>Remembers a result for each id, within a bound. It stands aside while the ids do not repeat.</summary>
internal sealed class IdMemo(QueryRun run)
{
    private const int RowsBeforeStarting = 16;
    private const int MostIds = 1 << 18;
    private const int IdsOnTrial = 4096;
    private const int RowsBetweenTrials = 1 << 18;

    /// <summary>A memo is not charged to the query, so it keeps to a small share of the limit: 64 bytes an id in a 64th of it.</summary>
    private readonly int capacity = (int)Math.Clamp(run.Memory.Limit / (64 * 64), Batch.MaxRows, MostIds);
    private readonly TermId[][] columns = new TermId[1][];
    private KeyTable? table;
    private Cell[] results = [];
    private long asked;
    private long rowsToPass = RowsBeforeStarting;

    /// <summary>By the number of an id.</summary>
    public Cell[] Results => results;

    public bool IsWorthAsking(int rows)
    {
        if (table is { Count: var count } && (count >= capacity || (count >= IdsOnTrial && asked - count < count / 128)))
        {
            rowsToPass = asked < 2L * count ? RowsBetweenTrials : 0;
            (table, asked) = (null, 0);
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
