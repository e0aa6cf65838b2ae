using System.Collections.Concurrent;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Threads;

/// <summary>Batches with columns of their own, in which rows pass from one thread to another. Thread-safe.</summary>
internal sealed class BatchPool(VariableSet variables, int width)
{
    private readonly ConcurrentQueue<Batch> unused = [];

    /// <summary>An empty batch with room for so many rows.</summary>
    public Batch Rent(int rows)
    {
        var batch = unused.TryDequeue(out var used) ? used : new Batch(width);
        batch.Count = 0;
        foreach (var variable in variables)
        {
            Batch.Reserve(ref batch.Columns[variable.Index], rows);
        }

        return batch;
    }

    public void Return(Batch batch) => unused.Enqueue(batch);

    public Batch Append(Batch target, Batch source, int start, int count)
    {
        foreach (var variable in variables)
        {
            source[variable].AsSpan(start, count).CopyTo(target[variable].AsSpan(target.Count));
        }

        target.Count += count;
        return target;
    }

    public Batch Copy(Batch source) => Append(Rent(source.Count), source, 0, source.Count);
}
