using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Functions.Spatial;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Aggregating;

/// <summary>An aggregate of GeoSPARQL, whose geometries count against the query's memory.</summary>
internal sealed class GeometryAggregator(Aggregate aggregate, BatchExpression argument, QueryRun run) : Aggregator
{
    private readonly GeometryAccumulator accumulator = new(aggregate);
    private readonly QueryMemory.Lease lease = run.Memory.Open($"geof:{SpatialAggregates.LocalNameOf(aggregate.Function)}");
    private long held;

    public override int BytesPerGroup => 384;

    public override void Reserve(int groups)
    {
    }

    public override void Add(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups)
    {
        for (var index = 0; index < rows.Length; index++)
        {
            accumulator.Add(groups[index], argument.ValueOf(Cell.Deferred, batch, rows[index]));
            if (accumulator.SizeInBytes > held)
            {
                lease.HoldMore(accumulator.SizeInBytes - held);
                held = accumulator.SizeInBytes;
            }
        }
    }

    public override TermId ResultOf(int group, TermMaker maker) => maker.IdOf(accumulator.Result(group));

    public override void Dispose()
    {
        lease.Dispose();
        base.Dispose();
    }
}
