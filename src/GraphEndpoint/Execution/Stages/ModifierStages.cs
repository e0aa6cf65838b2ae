using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Stages;

internal sealed class DropStage : MappingStage
{
    private readonly VariableSet dropped;
    private readonly Batch output;

    public DropStage(DropStep step, Demand demand, QueryRun run)
        : base(run)
    {
        dropped = step.Variables;
        output = new(run.Width);
        Needs = demand.Without(dropped);
    }

    protected override Batch Map(Batch input)
    {
        output.Share(input);
        foreach (var variable in dropped)
        {
            output.With(variable, null);
        }

        return output;
    }
}

/// <summary>OFFSET and LIMIT. It stops pulling as soon as it has enough.</summary>
internal sealed class SliceStage : Stage
{
    private readonly SliceStep step;
    private readonly BatchBuilder output;

    public SliceStage(SliceStep step, Demand demand, QueryRun run)
    {
        this.step = step;
        output = new(run, demand.Variables);
        Needs = new(demand.Variables) { OnlyWritten = demand.OnlyWritten };
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        var toSkip = step.Offset;
        var toTake = step.Limit ?? long.MaxValue;
        using var batches = input.GetEnumerator();
        while (toTake > 0 && batches.MoveNext())
        {
            var batch = batches.Current;
            var start = (int)Math.Min(toSkip, batch.Count);
            var count = (int)Math.Min(toTake, batch.Count - start);
            toSkip -= start;
            toTake -= count;
            output.Start(count);
            for (var row = start; row < start + count; row++)
            {
                output.Add(row);
            }

            if (count > 0)
            {
                yield return output.Select(batch);
            }
        }
    }
}
