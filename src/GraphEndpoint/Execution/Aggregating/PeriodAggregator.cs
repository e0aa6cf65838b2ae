using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Functions.Periods;
using GraphEndpoint.Planning;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Aggregating;

/// <summary>ge:coalesce, whose periods count against the query's memory.</summary>
internal sealed class PeriodAggregator(BatchExpression from, BatchExpression until, QueryRun run) : Aggregator
{
    private readonly PeriodAccumulator accumulator = new();
    private readonly QueryMemory.Lease lease = run.Memory.Open("ge:coalesce");

    /// <summary>With the first few periods, so that many small groups go to disk before they reach the limit.</summary>
    public override int BytesPerGroup => 1536;

    public override void Reserve(int groups)
    {
    }

    public override void Add(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups)
    {
        var before = accumulator.SizeInBytes;
        for (var index = 0; index < rows.Length; index++)
        {
            var row = rows[index];
            accumulator.Add(groups[index], from.ValueOf(Cell.Deferred, batch, row), until.ValueOf(Cell.Deferred, batch, row));
        }

        lease.HoldMore(accumulator.SizeInBytes - before);
    }

    public override TermId ResultOf(int group, TermMaker maker) => maker.IdOf(accumulator.Result(group));

    public override void Dispose()
    {
        lease.Dispose();
        base.Dispose();
    }
}
