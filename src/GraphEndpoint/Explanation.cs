using System.Globalization;
using System.Text;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Rewriting;

namespace GraphEndpoint;

/// <summary>What becomes of a query on its way to a plan.</summary>
internal sealed class Explanation(QueryModel lowered, RewriteResult rewrite, QueryPlan plan)
{
    private readonly Notation notation = new(lowered);

    public string ToText(bool steps)
    {
        var text = new StringBuilder();
        AppendGraph(text, "Lowered", lowered);
        foreach (var (index, firing) in steps ? rewrite.Firings.Index() : [])
        {
            AppendGraph(text, $"Step {index + 1}: {firing.Rule.Name}", firing.Graph);
        }

        AppendGraph(text, "Rewritten", rewrite.Graph);
        text.Append("== Plan ==\n");
        AppendPipeline(text, new PlanOutline(notation).Of(plan.Body), depth: 0);
        return text.ToString();
    }

    private static void AppendPipeline(StringBuilder text, Seq<StepOutline> pipeline, int depth)
    {
        foreach (var step in pipeline)
        {
            text.Append(' ', 2 * depth).Append($"{step.Kind} {step.Detail}".TrimEnd());
            text.Append(CultureInfo.InvariantCulture, $"  (est {step.Step.EstimatedRows:#,0.#})\n");
            foreach (var inner in step.Pipelines)
            {
                text.Append(step.Pipelines.Count > 1 ? $"{new string(' ', 2 * (depth + 1))}branch\n" : "");
                AppendPipeline(text, inner, depth + (step.Pipelines.Count > 1 ? 2 : 1));
            }
        }
    }

    private void AppendGraph(StringBuilder text, string heading, QueryModel graph) =>
        text.Append("== ").Append(heading).Append(" ==\n")
            .Append(TextPrinter.Print(DiagramBuilder.Build(graph, notation), withFlows: true)).Append('\n');
}
