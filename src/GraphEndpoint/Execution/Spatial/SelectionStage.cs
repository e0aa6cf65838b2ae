using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning.Refining;
using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Spatial;

/// <summary>Spatial selection: looks up each row's box by its id, and makes the exact test only if the boxes meet.</summary>
internal sealed class SelectionStage : SelectingStage
{
    private readonly Refinement refinement;
    private readonly Variable? unrefined;
    private Operand target;
    private Operand window;
    private bool passes;

    public SelectionStage(SelectionStep step, Demand demand, QueryRun run)
        : base(demand, run)
    {
        var (left, right) = ((Atom)step.Test.Left, (Atom)step.Test.Right);
        var targetIsLeft = left is Variable;
        (target, window) = (new(targetIsLeft ? left : right, run.Terms), new(targetIsLeft ? right : left, run.Terms));
        refinement = new(step.Test, targetIsLeft, run);
        unrefined = step.Unrefined;
        Needs = demand.Reading(step.Reads());
    }

    protected override void Select(Batch input, BatchBuilder kept)
    {
        target.Attach(input);
        window.Attach(input);
        var marks = unrefined is null ? null : input[unrefined];
        for (var row = 0; row < input.Count; row++)
        {
            if ((marks is not null && !marks[row].IsBound) || Passes(row))
            {
                kept.Add(row);
            }
        }
    }

    private bool Passes(int row)
    {
        var isAnotherPair = refinement.MoveWindowTo(window[row]) | refinement.Target.MoveTo(target[row]);
        return passes = isAnotherPair ? refinement.MayPass() && refinement.Passes() : passes;
    }
}
