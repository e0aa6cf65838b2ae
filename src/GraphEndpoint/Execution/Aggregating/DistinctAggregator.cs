using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Execution.Spilling;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Aggregating;

/// <summary>Passes on to another aggregator the arguments that are new to their group.</summary>
internal sealed class DistinctAggregator : Aggregator
{
    private readonly Seq<BatchExpression> arguments;
    private readonly bool isGrouped;

    /// <summary>The columns of <see cref="tuples"/>: the arguments and then, unless there is only one, the group.</summary>
    private readonly Seq<Variable> columns;
    private readonly Batch tuples;
    private readonly SeenKeys seen;
    private readonly Aggregator inner;
    private readonly TermMaker maker;

    public DistinctAggregator(Aggregate aggregate, Seq<BatchExpression> arguments, bool isGrouped, QueryRun run)
    {
        this.arguments = arguments;
        this.isGrouped = isGrouped;
        columns = [.. Enumerable.Range(0, arguments.Count + (isGrouped ? 1 : 0)).Select(index => new Variable(index, "tuple"))];
        tuples = new(columns.Count);
        seen = new(columns.Count, run);
        inner = Create(aggregate with { Distinct = false }, columns.Map(column => new BatchExpression(column, run)), isGrouped, run);
        maker = new(run);
    }

    public override int BytesPerGroup => inner.BytesPerGroup;

    public override void Reserve(int groups) => inner.Reserve(groups);

    public override void Add(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups)
    {
        tuples.Count = rows.Length;
        for (var index = 0; index < arguments.Count; index++)
        {
            arguments[index].EvaluateIds(batch, rows, maker, Batch.Reserve(ref tuples.Columns[index], rows.Length));
        }

        if (isGrouped)
        {
            var column = Batch.Reserve(ref tuples.Columns[^1], rows.Length);
            for (var index = 0; index < groups.Length; index++)
            {
                column[index] = new((ulong)groups[index]);
            }
        }

        PassOn(tuples, seen.Add(tuples.Columns!, rows.Length));
    }

    public override void Finish()
    {
        foreach (var postponed in seen.Postponed().ToBatches(columns, columns.Count))
        {
            PassOn(postponed, Kernel.AllRows(postponed));
        }

        seen.Dispose();
    }

    public override TermId ResultOf(int group, TermMaker maker) => inner.ResultOf(group, maker);

    public override void Dispose()
    {
        seen.Dispose();
        inner.Dispose();
        base.Dispose();
    }

    private void PassOn(Batch batch, ReadOnlySpan<int> rows)
    {
        using var groups = new Rented<int>(rows.Length);
        var column = isGrouped ? batch[columns[^1]] : null;
        for (var index = 0; index < rows.Length; index++)
        {
            groups.Span[index] = column is null ? 0 : (int)column[rows[index]].Bits;
        }

        inner.Add(batch, rows, groups.Span);
    }
}
