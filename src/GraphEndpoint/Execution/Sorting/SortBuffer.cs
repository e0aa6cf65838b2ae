using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Execution.Spilling;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Sorting;

/// <summary>The rows that a sort has in memory, with their keys.</summary>
internal sealed class SortBuffer
{
    private readonly QueryRun run;
    private readonly VariableSet carried;
    private readonly IdColumn[] columns;
    private readonly SortColumn[] keys;

    public SortBuffer(VariableSet carried, Seq<SortKey> sortKeys, Seq<BatchExpression> expressions, QueryRun run)
    {
        this.run = run;
        this.carried = carried;
        columns = [.. carried.Select(_ => new IdColumn())];
        keys = [.. sortKeys.Select((key, index) => new SortColumn(key, expressions[index], ColumnOf(key.Expression), run))];
    }

    public int Count { get; private set; }

    /// <summary>With the two words for each row that sorting takes.</summary>
    public long SizeInBytes => ((columns.Length + 2L) * sizeof(ulong) * Count) + keys.Sum(key => key.SizeInBytes);

    public void Add(Batch batch)
    {
        using var room = new Rented<int>(batch.Count);
        var rows = Kernel.AllRows(batch);
        for (var key = 0; key < keys.Length && !rows.IsEmpty; key++)
        {
            rows = keys[key].Add(batch, rows, room.Span);
        }

        for (var column = 0; column < columns.Length; column++)
        {
            columns[column].Add(batch[carried[column]], rows);
        }

        Count = checked(Count + rows.Length);
    }

    /// <summary>Drops the other rows, and from now on those that could not be among the first.</summary>
    public void KeepFirst(int limit)
    {
        Keep(First(limit));
        if (limit > 0 && keys.Length > 0)
        {
            keys[0].SetThreshold(limit - 1, rejectsTies: keys.Length == 1);
        }
    }

    public IEnumerable<Batch> FirstAsBatches(int limit)
    {
        var order = First(limit);
        var output = new Batch(run.Width);
        for (var start = 0; start < order.Count; start += Batch.MaxRows)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            output.Count = Math.Min(Batch.MaxRows, order.Count - start);
            for (var column = 0; column < columns.Length; column++)
            {
                var target = Batch.Reserve(ref output.Columns[carried[column].Index], output.Count);
                columns[column].Gather(order.AsSpan(start, output.Count), target);
            }

            yield return output;
        }
    }

    /// <summary>Writes the first rows as a run, and forgets all.</summary>
    public void MoveTo(SortedRuns runs, int limit)
    {
        var spilled = runs.CreateRow();
        runs.AddRun(First(limit).Select(row =>
        {
            for (var column = 0; column < spilled.Ids.Length; column++)
            {
                spilled.Ids[column] = columns[column][(int)row];
            }

            for (var key = 0; key < keys.Length; key++)
            {
                spilled.Keys[key] = keys[key][(int)row];
            }

            return spilled;
        }));
        Keep([]);
    }

    private IdColumn? ColumnOf(Expression key) =>
        key is Variable variable && carried.Contains(variable) ? columns[carried.IndexOf(variable)] : null;

    private ArraySegment<ulong> First(int limit)
    {
        var all = new List<RowKeys>();
        foreach (var key in Count > 1 ? keys : [])
        {
            key.AddKeysTo(all);
        }

        return new RowSorter(all, run.Cancellation).First(Count, limit);
    }

    private void Keep(ReadOnlySpan<ulong> rows)
    {
        foreach (var column in columns)
        {
            column.Keep(rows);
        }

        foreach (var key in keys)
        {
            key.Keep(rows);
        }

        Count = rows.Length;
    }
}
