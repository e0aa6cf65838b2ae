using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Spilling;

internal static class TupleBatches
{
    /// <summary>Turns tuples into batches, which start small. A tuple's first ids are the variables' values.</summary>
    public static IEnumerable<Batch> ToBatches(this IEnumerable<TermId[]> tuples, IReadOnlyList<Variable> variables, int width)
    {
        var batch = new Batch(width);
        var capacity = BatchBuilder.FirstCapacity;
        foreach (var tuple in tuples)
        {
            for (var index = 0; index < variables.Count; index++)
            {
                Batch.Reserve(ref batch.Columns[variables[index].Index], capacity)[batch.Count] = tuple[index];
            }

            if (++batch.Count == capacity)
            {
                yield return batch;
                batch.Count = 0;
                capacity = Batch.MaxRows;
            }
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }
}
