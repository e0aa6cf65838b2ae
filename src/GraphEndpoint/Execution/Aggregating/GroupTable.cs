using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Aggregating;

/// <summary>Groups in memory: numbers each row's group, then feeds one aggregate after the other.</summary>
internal sealed class GroupTable : IDisposable
{
    private static readonly int[] AllInFirstGroup = new int[Batch.MaxRows];

    private readonly QueryRun run;
    private readonly Seq<Variable> keys;
    private readonly Seq<Aggregate> aggregates;
    private readonly Aggregator[] aggregators;

    /// <summary>Null if there are no keys, and so one group.</summary>
    private readonly KeyTable? groups;
    private readonly KeyReader reader;
    private readonly QueryMemory.Lease lease;
    private readonly int bytesPerGroup;
    private int[]? groupOfRow;

    public GroupTable(Seq<Variable> keys, Seq<Aggregate> aggregates, Seq<Seq<BatchExpression>> arguments, QueryRun run)
    {
        this.run = run;
        this.keys = keys;
        this.aggregates = aggregates;
        groups = keys.IsEmpty ? null : new(keys.Count);
        reader = new(keys);
        lease = run.Memory.Open("grouping");
        aggregators = new Aggregator[aggregates.Count];
        for (var index = 0; index < aggregators.Length; index++)
        {
            aggregators[index] = Aggregator.Create(aggregates[index], arguments[index], isGrouped: !keys.IsEmpty, run);
            aggregators[index].Reserve(Count);
            bytesPerGroup += aggregators[index].BytesPerGroup;
        }
    }

    public int Count => groups?.Count ?? 1;

    /// <summary>Whether the memory allows more groups.</summary>
    public bool TryGrow() => groups is null || lease.TryHold(groups.SizeInBytes + ((long)bytesPerGroup * Count));

    /// <summary>Adds the rows, and returns each one's group. Unless it may add groups, it leaves out the rows of absent ones.</summary>
    public ReadOnlySpan<int> Add(Batch batch, bool mayAddGroups)
    {
        var numbers = (groups is null ? AllInFirstGroup : Batch.Reserve(ref groupOfRow, batch.Count)).AsSpan(0, batch.Count);
        reader.Attach(batch);
        if (groups is null || mayAddGroups)
        {
            groups?.FindOrAdd(reader.Columns, batch.Count, numbers);
            Feed(batch, Kernel.AllRows(batch), numbers);
            return numbers;
        }

        groups.Find(reader.Columns, batch.Count, numbers);
        using var rows = new Rented<int>(batch.Count);
        using var found = new Rented<int>(batch.Count);
        var count = 0;
        for (var row = 0; row < numbers.Length; row++)
        {
            (rows.Span[count], found.Span[count]) = (row, numbers[row]);
            count += numbers[row] == KeyTable.Absent ? 0 : 1;
        }

        Feed(batch, rows.Span[..count], found.Span[..count]);
        return numbers;
    }

    /// <summary>Ends the adding, and gives a row for each group.</summary>
    public IEnumerable<Batch> Results()
    {
        Array.ForEach(aggregators, aggregator => aggregator.Finish());
        var (output, maker) = (new Batch(run.Width), new TermMaker(run));
        for (var start = 0; start < Count; start += Batch.MaxRows)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            output.Count = Math.Min(Batch.MaxRows, Count - start);
            for (var key = 0; key < keys.Count; key++)
            {
                groups!.CopyColumn(key, start, Batch.Reserve(ref output.Columns[keys[key].Index], output.Count).AsSpan(0, output.Count));
            }

            for (var index = 0; index < aggregators.Length; index++)
            {
                var column = Batch.Reserve(ref output.Columns[aggregates[index].Result.Index], output.Count);
                for (var row = 0; row < output.Count; row++)
                {
                    column[row] = aggregators[index].ResultOf(start + row, maker);
                }
            }

            yield return output;
        }
    }

    public void Dispose()
    {
        Array.ForEach(aggregators, aggregator => aggregator.Dispose());
        lease.Dispose();
    }

    private void Feed(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groupOfEach)
    {
        foreach (var aggregator in rows.IsEmpty ? [] : aggregators)
        {
            aggregator.Reserve(Count);
            aggregator.Add(batch, rows, groupOfEach);
        }
    }
}
