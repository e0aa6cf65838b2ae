using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Matching;

/// <summary>Drops the rows for which a later hash join will have no partner, as soon as their key is bound.</summary>
internal sealed class SieveStage : SelectingStage
{
    private readonly JoinTableCache tables;

    public SieveStage(SieveStep step, Demand demand, QueryRun run)
        : base(demand, run)
    {
        Variable = step.Variable;
        tables = run.SharedTables[step.Build];
        Needs = demand.Reading([Variable]);
    }

    public Variable Variable { get; }

    /// <summary>The keys that the join has, or null if any may match. Asking builds its table.</summary>
    public IdBitmap? Members => tables.Only.MembersOf(Variable);

    protected override void Select(Batch input, BatchBuilder kept)
    {
        if (Members is { } members)
        {
            kept.Advance(members.Select(input[Variable].AsSpan(0, input.Count), kept.Free));
            return;
        }

        kept.Add(Batch.FirstRows(input.Count));
    }
}
