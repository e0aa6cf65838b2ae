using System.Runtime.CompilerServices;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;

namespace GraphEndpoint.Explaining;

/// <summary>An explanation as figures to draw side by side.</summary>
internal static class Figures
{
    public static IEnumerable<Figure> Of(Explanation explanation)
    {
        yield return new("Lowered", explanation.Lowered, []);
        foreach (var (index, step) in explanation.Steps.Index())
        {
            if (step.Change is { } change)
            {
                yield return new($"{index + 1}. {step.Rule.Name} ({step.Phase})", change.Graph, change.Changed);
            }
        }

        yield return new("Rewritten", explanation.Rewritten, []);
        yield return new("Plan", OfPlan(explanation.Plan, explanation.Analysis), []);
        if (explanation.Warnings.Count > 0)
        {
            yield return new("Warnings", new([new Box(0, "warnings", "", explanation.Warnings, Provides: null)], []), []);
        }
    }

    /// <summary>Each step feeds the next, and the last of an inner pipeline feeds the step that runs it.</summary>
    private static Diagram OfPlan(Seq<StepOutline> plan, Analysis? analysis)
    {
        List<Box> boxes = [new(0, "result", "", analysis is null ? [] : [.. Measures.Summary(analysis)], Provides: null)];
        List<Dataflow> flows = [];
        Add(plan, consumer: 0, port: null);
        return new(boxes, flows);

        void Add(Seq<StepOutline> pipeline, int consumer, string? port)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            foreach (var step in pipeline.Reverse())
            {
                var id = boxes.Count;
                boxes.Add(new(id, step.Kind, step.Detail, [Measures.Of(step.Step, analysis)], Provides: null));
                flows.Add(new(id, consumer, port, Variables: []));
                foreach (var (index, inner) in step.Pipelines.Index())
                {
                    Add(inner, id, step.Pipelines.Count > 1 ? $"branch {index + 1}" : "inner");
                }

                (consumer, port) = (id, null);
            }
        }
    }
}
