using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;

namespace GraphEndpoint.Execution.Stages;

/// <summary>A contains check. After a cut the values ascend, so the cursor gallops and the two form a sorted intersection.</summary>
internal sealed class ContainsStage : SelectingStage
{
    private readonly RelationCursor? cursor;
    private Operand key;
    private Operand value;
    private Operand graph;

    public ContainsStage(ContainsStep step, Demand demand, QueryRun run)
        : base(demand, run)
    {
        var (subject, predicate, @object) = step.Triple;
        var relation = run.Data.Snapshot.FindRelation(run.Terms.IdOf(((Constant)predicate).Term));
        cursor = relation?.Open(step.Direction, run.Data.ScopeOf(step.Graph));
        key = new(step.Direction == Direction.Forward ? subject : @object, run.Terms);
        value = new(step.Direction == Direction.Forward ? @object : subject, run.Terms);
        graph = new(step.Graph.Column, run.Terms);
        Needs = demand.Reading(step.Triple.Variables | step.Graph.Variables);
    }

    protected override void Select(Batch input, BatchBuilder kept)
    {
        key.Attach(input);
        value.Attach(input);
        graph.Attach(input);
        for (var row = 0; cursor is not null && row < input.Count; row++)
        {
            cursor.OnlyGraph = graph[row];
            if (cursor.Contains(key[row], value[row]))
            {
                kept.Add(row);
            }
        }
    }
}
