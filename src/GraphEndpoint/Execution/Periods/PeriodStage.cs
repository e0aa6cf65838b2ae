using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning.Periods;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage.Periods;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Periods;

/// <summary>Searches the period index for each row. The index is built, if need be, when the first row comes.</summary>
internal sealed class PeriodStage : ExpandingStage
{
    private readonly PeriodHolder holder;
    private readonly QueryRun run;

    // The window is either two instants, or the period of another resource.
    private readonly WindowEdge[] edges = [];
    private readonly Variable? other;
    private readonly PeriodSource? otherPeriods;

    private PeriodCursor? cursor;
    private Batch? batch;
    private TermId[]? found;

    public PeriodStage(PeriodStep step, Demand demand, QueryRun run)
        : base(demand, [step.Search.Holder.Subject], run)
    {
        (holder, this.run) = (step.Search.Holder, run);
        if (step.Search.Other is { } window)
        {
            (other, otherPeriods) = (window.Subject, PeriodRoute.RelationsOf(window, run.Data).Open());
        }
        else
        {
            edges = [.. step.Search.Window.Distinct().Select(instant => new WindowEdge(instant, run))];
        }

        Needs = demand.Without([holder.Subject]).Reading(step.Search.WindowVariables);
    }

    protected override void Attach(Batch input)
    {
        batch = input;
        cursor ??= PeriodRoute.RelationsOf(holder, run.Data).GetIndex(run.Cancellation).Open();
        foreach (var edge in edges)
        {
            edge.Attach(input);
        }
    }

    protected override void StartOutput() => Batch.Reserve(ref found, Output.Capacity);

    protected override bool Open(int row)
    {
        cursor!.Search(other is null
            ? new(edges[0].Around(row).Start, edges[^1].Around(row).End)
            : otherPeriods!.PeriodOf(batch![other][row]) ?? Period.Always);
        return true;
    }

    protected override bool Expand(int row)
    {
        var room = Output.Room;
        var count = cursor!.Read(found.AsSpan(Output.Count, room));
        Output.Add(row, count);
        return count == room;
    }

    protected override Batch AddComputed(Batch input, Batch output) => output.With(holder.Subject, found);
}
