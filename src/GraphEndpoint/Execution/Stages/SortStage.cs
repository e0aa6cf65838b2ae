using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Execution.Sorting;
using GraphEndpoint.Execution.Spilling;
using GraphEndpoint.Functions;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Stages;

/// <summary>Sorts in memory, or in runs on disk. Under a limit it keeps only the best so far, so its memory follows the limit.</summary>
internal sealed class SortStage : Stage
{
    private const int LeastRowsBeforeTrimming = 512;

    private readonly QueryRun run;
    private readonly SortStep step;
    private readonly VariableSet carried;
    private readonly Seq<BatchExpression> expressions;

    public SortStage(SortStep step, Demand demand, QueryRun run)
    {
        this.run = run;
        this.step = step;
        carried = demand.Variables;
        expressions = step.Keys.Map(key => new BatchExpression(key.Expression, run));
        var needs = new Demand(carried, demand.CountsDuplicates || step.Limit is not null);
        Needs = step.Keys.Aggregate(needs, (all, key) => all.Evaluating(key.Expression));
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        var limit = int.CreateSaturating(step.Limit ?? long.MaxValue);
        var buffer = new SortBuffer(carried, step.Keys, expressions, run);
        using var lease = run.Memory.Open("sorting");
        SortedRuns? runs = null;
        try
        {
            foreach (var batch in input)
            {
                buffer.Add(batch);
                if (buffer.Count >= Math.Max(2L * limit, LeastRowsBeforeTrimming))
                {
                    buffer.KeepFirst(limit);
                }

                if (!lease.TryHold(buffer.SizeInBytes))
                {
                    buffer.MoveTo(runs ??= new(carried.Count, step.Keys.Count, Compare, run.Cancellation), limit);
                }
            }

            foreach (var batch in runs is null ? buffer.FirstAsBatches(limit) : Merge(runs, buffer, limit))
            {
                yield return batch;
            }
        }
        finally
        {
            runs?.Dispose();
        }
    }

    private IEnumerable<Batch> Merge(SortedRuns runs, SortBuffer rest, int limit)
    {
        rest.MoveTo(runs, limit);
        var merged = limit == int.MaxValue ? runs.Merge() : runs.Merge().Take(limit);
        return merged.Select(row => row.Ids).ToBatches(carried, run.Width);
    }

    private int Compare(SpilledRow left, SpilledRow right)
    {
        for (var index = 0; index < step.Keys.Count; index++)
        {
            if (ValueOrder.CompareKeys(left.Keys[index], right.Keys[index]) is var order and not 0)
            {
                return step.Keys[index].Descending ? -order : order;
            }
        }

        return 0;
    }
}
