using GraphEndpoint.Execution.Expressions;
using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Stages;

/// <summary>Sorts rows in memory. Under a limit it keeps only the best so far, so its memory follows the limit.</summary>
internal sealed class SortStage : Stage
{
    private const int LeastRowsBeforeTrimming = 8192;

    private readonly QueryRun run;
    private readonly SortStep step;
    private readonly VariableSet carried;
    private readonly Seq<Evaluator> evaluators;

    public SortStage(SortStep step, Demand demand, QueryRun run)
    {
        this.run = run;
        this.step = step;
        carried = demand.Variables;
        evaluators = step.Keys.Map(key => EvaluatorCompiler.Compile(key.Expression, run));
        var needs = new Demand(carried, demand.CountsDuplicates || step.Limit is not null);
        Needs = step.Keys.Aggregate(needs, (all, key) => all.Evaluating(key.Expression));
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        var rows = new RowTable(carried);
        var order = Sort(input, rows);
        var output = new Batch(run.Width);
        for (var start = 0; start < order.Length; start += Batch.MaxRows)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            output.Count = Math.Min(Batch.MaxRows, order.Length - start);
            for (var column = 0; column < carried.Count; column++)
            {
                var target = Batch.Reserve(ref output.Columns[carried[column].Index], output.Count);
                rows.Gather(column, order.AsSpan(start, output.Count), target);
            }

            yield return output;
        }
    }

    private int[] Sort(IEnumerable<Batch> input, RowTable rows)
    {
        var limit = (int)Math.Min(step.Limit ?? int.MaxValue, int.MaxValue);
        var columns = step.Keys.Select((key, index) => new SortColumn(key, evaluators[index], run)).ToArray();
        var sorter = new RowSorter(columns, run.Cancellation);
        foreach (var batch in input)
        {
            rows.Add(batch);
            Array.ForEach(columns, column => column.Add(batch));
            if (rows.Count >= Math.Max(2L * limit, LeastRowsBeforeTrimming))
            {
                var best = sorter.First(rows.Count, limit);
                rows.Keep(best);
                Array.ForEach(columns, column => column.Keep(best));
            }
        }

        return sorter.First(rows.Count, limit);
    }
}
