using GraphEndpoint.Execution.Expressions;
using GraphEndpoint.Execution.Spilling;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Tables;

/// <summary>The rows that a sort has in memory, with their keys.</summary>
internal sealed class SortBuffer
{
    private readonly QueryRun run;
    private readonly RowTable rows;
    private readonly SortColumn[] keys;
    private readonly RowSorter sorter;

    public SortBuffer(VariableSet carried, Seq<SortKey> sortKeys, Seq<Evaluator> evaluators, QueryRun run)
    {
        this.run = run;
        rows = new(carried);
        keys = [.. sortKeys.Select((key, index) => new SortColumn(key, evaluators[index], run))];
        sorter = new(keys, run.Cancellation);
    }

    public int Count => rows.Count;

    public long SizeInBytes => rows.SizeInBytes + keys.Sum(key => key.SizeInBytes) + ((long)sizeof(int) * Count);

    public void Add(Batch batch)
    {
        rows.Add(batch);
        Array.ForEach(keys, key => key.Add(batch));
    }

    public void KeepFirst(int limit)
    {
        var best = sorter.First(Count, limit);
        rows.Keep(best);
        Array.ForEach(keys, key => key.Keep(best));
    }

    public IEnumerable<Batch> FirstAsBatches(int limit)
    {
        var order = sorter.First(Count, limit);
        var output = new Batch(run.Width);
        for (var start = 0; start < order.Length; start += Batch.MaxRows)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            output.Count = Math.Min(Batch.MaxRows, order.Length - start);
            for (var column = 0; column < rows.Variables.Count; column++)
            {
                var target = Batch.Reserve(ref output.Columns[rows.Variables[column].Index], output.Count);
                rows.Gather(column, order.AsSpan(start, output.Count), target);
            }

            yield return output;
        }
    }

    /// <summary>Writes the first rows as a run, and forgets all.</summary>
    public void MoveTo(SortedRuns runs, int limit)
    {
        var spilled = runs.CreateRow();
        runs.AddRun(sorter.First(Count, limit).Select(row =>
        {
            for (var column = 0; column < spilled.Ids.Length; column++)
            {
                spilled.Ids[column] = rows[column][row];
            }

            for (var key = 0; key < keys.Length; key++)
            {
                spilled.Keys[key] = keys[key][row];
            }

            return spilled;
        }));
        rows.Keep([]);
        Array.ForEach(keys, key => key.Keep([]));
    }
}
