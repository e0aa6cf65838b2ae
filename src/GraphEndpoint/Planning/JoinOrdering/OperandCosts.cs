using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning.JoinOrdering;

/// <summary>
/// What the operands of a join cost, on their own and when rows are passed in. At first that is guessed from their size.
/// Once the join is known to be worth it, each is planned roughly, once for each kind of input.
/// </summary>
internal sealed class OperandCosts(JoinProblem problem, Pipeline pipeline, Planner planner)
{
    /// <summary>Sketching each of deeply nested operands would take quadratic time.</summary>
    private const int LargestSketched = 100;

    /// <summary>Inputs whose rows are within this factor share a sketch.</summary>
    private const double RowsFactor = 32;

    private Dictionary<(int Unit, ulong Certain, ulong Possible, double Rows), PipelineCost>? sketches;

    /// <summary>Stops guessing. Says whether that changes any cost.</summary>
    public bool Refine()
    {
        sketches ??= problem.Producers == problem.Triples ? null : [];
        return sketches is not null;
    }

    public PipelineCost Alone(int unit)
    {
        var operand = (OperandUnit)problem.Units[unit];
        return Sketch(unit, 0, 0, rows: 0) ?? new(0, (operand.Operand.Facts.Size * Costs.Seek) + (operand.Rows * Costs.IndexedSeek));
    }

    public PipelineCost Passing(int unit, Subset from)
    {
        var operand = (OperandUnit)problem.Units[unit];
        var bound = from.Possible & operand.Possible;
        var typical = Math.Pow(RowsFactor, Math.Round(Math.Log(Math.Max(1, from.Rows), RowsFactor)));
        if (Sketch(unit, from.Certain & bound, bound, typical) is { } cost)
        {
            return cost with { Streaming = cost.Streaming * from.Rows / typical };
        }

        if (operand.StartsAfresh)
        {
            return new(Alone(unit).Total + Costs.OfBuild(operand.Rows), Costs.OfProbes(from.Rows, operand.Rows));
        }

        return new(0, bound == 0 ? from.Rows * Alone(unit).Total : Costs.OfSeeks(from.Rows) * operand.Operand.Facts.Size / 2);
    }

    /// <summary>No rows stand for the start of a pipeline.</summary>
    private PipelineCost? Sketch(int unit, ulong certain, ulong possible, double rows)
    {
        var operand = ((OperandUnit)problem.Units[unit]).Operand;
        if (sketches is null || operand.Facts.Size > LargestSketched)
        {
            return null;
        }

        if (!sketches.TryGetValue((unit, certain, possible, rows), out var cost))
        {
            var trial = rows == 0 ? Pipeline.Start([], pipeline.Graph) : Receiving(problem.VariablesOf(possible));
            planner.Sketch().Append(trial, operand);
            sketches[(unit, certain, possible, rows)] = cost = Costs.OfPipeline(trial.Steps, Math.Max(1, rows));
        }

        return cost;

        Pipeline Receiving(VariableSet bound)
        {
            var receiver = Pipeline.Start(pipeline.Parameters, pipeline.Graph).BranchPerBatch();
            receiver.Bind(problem.VariablesOf(certain), bound);
            receiver.Estimate = bound.Aggregate(Cardinality.One.Times(rows), (estimate, variable) => estimate.With(variable, 1));
            return receiver;
        }
    }
}
