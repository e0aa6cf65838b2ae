using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Spatial;

/// <summary>Spatial selection: looks up each row's box by its id, and makes the exact test only if the boxes meet.</summary>
internal sealed class SelectionStage : SelectingStage
{
    private readonly Refinement refinement;
    private Operand target;
    private Operand window;

    public SelectionStage(SelectionStep step, Demand demand, QueryRun run)
        : base(demand, run)
    {
        var (left, right) = ((Atom)step.Test.Left, (Atom)step.Test.Right);
        var targetIsLeft = left is Variable;
        (target, window) = (new(targetIsLeft ? left : right, run.Terms), new(targetIsLeft ? right : left, run.Terms));
        refinement = new(step.Test, targetIsLeft, run);
        Needs = demand.Reading(step.Test.Condition.Variables);
    }

    protected override void Select(Batch input, BatchBuilder kept)
    {
        target.Attach(input);
        window.Attach(input);
        for (var row = 0; row < input.Count; row++)
        {
            refinement.MoveWindowTo(window[row]);
            refinement.Target.MoveTo(target[row]);
            if (refinement.MayPass() && refinement.Passes())
            {
                kept.Add(row);
            }
        }
    }
}
