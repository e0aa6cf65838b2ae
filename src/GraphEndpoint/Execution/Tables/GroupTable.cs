using GraphEndpoint.Execution.Expressions;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>Groups in memory: numbers each row's group, then feeds one aggregate after the other.</summary>
internal sealed class GroupTable : IDisposable
{
    private readonly QueryRun run;
    private readonly Seq<Variable> keys;
    private readonly Seq<Variable> results;
    private readonly AggregateState[] states;
    private readonly KeyTable groups;
    private readonly KeyReader reader;
    private readonly QueryMemory.Lease lease;
    private readonly int bytesPerGroup;
    private int[]? groupOfRow;

    public GroupTable(Seq<Variable> keys, Seq<Aggregate> aggregates, Seq<Seq<Evaluator>> arguments, QueryRun run)
    {
        this.run = run;
        this.keys = keys;
        results = aggregates.Map(aggregate => aggregate.Result);
        states = [.. aggregates.Select((aggregate, index) => new AggregateState(aggregate, arguments[index], run))];
        bytesPerGroup = states.Sum(state => state.BytesPerGroup);
        groups = new(keys.Count);
        reader = new(keys);
        lease = run.Memory.Open("grouping");
        if (keys.IsEmpty)
        {
            groups.FindOrAdd([]);
        }
    }

    public int Count => groups.Count;

    /// <summary>Whether the memory allows more groups.</summary>
    public bool TryGrow() => keys.IsEmpty || lease.TryHold(groups.SizeInBytes + ((long)bytesPerGroup * Count));

    /// <summary>Adds the rows, and returns each one's group. Unless it may add groups, it leaves out the rows of absent ones.</summary>
    public ReadOnlySpan<int> Add(Batch batch, bool mayAddGroups)
    {
        reader.Attach(batch);
        var numbers = Batch.Reserve(ref groupOfRow, batch.Count).AsSpan(0, batch.Count);
        if (keys.IsEmpty)
        {
            numbers.Clear();
        }
        else if (mayAddGroups)
        {
            groups.FindOrAdd(reader.Columns, batch.Count, numbers);
        }
        else
        {
            groups.Find(reader.Columns, batch.Count, numbers);
        }

        foreach (var state in states)
        {
            state.Add(batch, numbers);
        }

        return numbers;
    }

    /// <summary>Ends the adding, and gives a row for each group.</summary>
    public IEnumerable<Batch> Results()
    {
        Array.ForEach(states, state => state.Finish());
        var output = new Batch(run.Width);
        for (var start = 0; start < Count; start += Batch.MaxRows)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            output.Count = Math.Min(Batch.MaxRows, Count - start);
            for (var key = 0; key < keys.Count; key++)
            {
                Fill(output, keys[key], row => groups[start + row][key]);
            }

            for (var index = 0; index < states.Length; index++)
            {
                Fill(output, results[index], row => states[index].ResultOf(start + row));
            }

            yield return output;
        }
    }

    public void Dispose()
    {
        Array.ForEach(states, state => state.Dispose());
        lease.Dispose();
    }

    private static void Fill(Batch output, Variable variable, Func<int, TermId> valueOf)
    {
        var column = Batch.Reserve(ref output.Columns[variable.Index], output.Count);
        for (var row = 0; row < output.Count; row++)
        {
            column[row] = valueOf(row);
        }
    }
}
