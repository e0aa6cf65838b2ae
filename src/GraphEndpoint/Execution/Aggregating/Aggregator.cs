using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Aggregating;

/// <summary>A set function over columns, with the results of <see cref="Accumulator"/>. It holds the state of all groups.</summary>
internal abstract class Aggregator : IDisposable
{
    /// <summary>About what the state of one group takes, with room for its array to double.</summary>
    public virtual int BytesPerGroup => 128;

    public static Aggregator Create(Aggregate aggregate, Seq<BatchExpression> arguments, bool isGrouped, QueryRun run) => aggregate switch
    {
        { Distinct: true, Function: not (AggregateFunction.Min or AggregateFunction.Max) } =>
            new DistinctAggregator(aggregate, arguments, isGrouped, run),
        { Function: AggregateFunction.CountRows } => new CountAggregator(null),
        { Function: AggregateFunction.Count } => new CountAggregator(arguments[0]),
        { Function: AggregateFunction.Sum or AggregateFunction.Avg } =>
            new SumAggregator(arguments[0], aggregate.Function == AggregateFunction.Avg),
        { Function: AggregateFunction.Min or AggregateFunction.Max } =>
            new ExtremeAggregator(arguments[0], aggregate.Function == AggregateFunction.Min, run),
        _ when aggregate.Function == AggregateFunction.Sample && arguments[0].Expression is Variable variable =>
            new SampleAggregator(variable),
        { Function: AggregateFunction.GroupConcat } => new ConcatAggregator(arguments[0].Text, aggregate.Separator, run),
        { Function: AggregateFunction.CoalescePeriods } => new PeriodAggregator(arguments[0], arguments[1], run),
        { IsSpatial: true } => new GeometryAggregator(aggregate, arguments[0], run),
        _ => new PlainAggregator(aggregate, arguments[0]),
    };

    /// <summary>Makes room for so many groups, before rows are added to them or their results are read.</summary>
    public abstract void Reserve(int groups);

    /// <param name="batch">Where the rows are.</param>
    /// <param name="rows">Those to add.</param>
    /// <param name="groups">The group of each of them.</param>
    public abstract void Add(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups);

    /// <summary>To be called after the last row.</summary>
    public virtual void Finish()
    {
    }

    public abstract TermId ResultOf(int group, TermMaker maker);

    public virtual void Dispose()
    {
    }

    protected static void Reserve<T>(ref T[] states, int groups, T empty)
    {
        if (states.Length < groups)
        {
            var before = states.Length;
            Array.Resize(ref states, Math.Max(groups, 2 * before));
            states.AsSpan(before).Fill(empty);
        }
    }
}

/// <summary>COUNT; without an argument, COUNT(*).</summary>
internal sealed class CountAggregator(BatchExpression? argument) : Aggregator
{
    private long[] counts = [];

    public override int BytesPerGroup => 16;

    public override void Reserve(int groups) => Reserve(ref counts, groups, 0);

    public override void Add(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups)
    {
        var totals = counts;
        if (argument is null && totals.Length == 1)
        {
            totals[0] += rows.Length;
        }
        else if (argument is null)
        {
            foreach (var group in groups)
            {
                totals[group]++;
            }
        }
        else if (argument.Expression is Variable variable)
        {
            var column = batch[variable];
            for (var index = 0; index < rows.Length; index++)
            {
                totals[groups[index]] += column[rows[index]].IsBound ? 1 : 0;
            }
        }
        else
        {
            using var cells = new Rented<Cell>(rows.Length);
            argument.Evaluate(batch, rows, cells.Span);
            for (var index = 0; index < rows.Length; index++)
            {
                var cell = cells.Span[index];
                var isError = cell.Kind == CellKind.Error
                    || (cell.Kind == CellKind.Deferred && argument.ValueOf(cell, batch, rows[index]).IsError);
                totals[groups[index]] += isError ? 0 : 1;
            }
        }
    }

    public override TermId ResultOf(int group, TermMaker maker) => InlineValues.OfInteger(counts[group]);
}

internal sealed class SampleAggregator(Variable variable) : Aggregator
{
    private TermId[] samples = [];

    public override int BytesPerGroup => 16;

    public override void Reserve(int groups) => Reserve(ref samples, groups, TermId.Unbound);

    public override void Add(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups)
    {
        var column = batch[variable];
        for (var index = 0; index < rows.Length; index++)
        {
            ref var sample = ref samples[groups[index]];
            sample = sample.IsBound ? sample : column[rows[index]];
        }
    }

    public override TermId ResultOf(int group, TermMaker maker) => samples[group];
}

/// <summary>Hands the rows to an <see cref="Accumulator"/> one by one.</summary>
internal sealed class PlainAggregator(Aggregate aggregate, BatchExpression argument) : Aggregator
{
    private readonly Accumulator accumulator = Accumulator.Create(aggregate);

    public override void Reserve(int groups)
    {
    }

    public override void Add(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups)
    {
        for (var index = 0; index < rows.Length; index++)
        {
            accumulator.Add(groups[index], argument.ValueOf(Cell.Deferred, batch, rows[index]));
        }
    }

    public override TermId ResultOf(int group, TermMaker maker) => maker.IdOf(accumulator.Result(group));
}
