using System.Runtime.CompilerServices;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;

namespace GraphEndpoint.Explaining;

/// <summary>Writes an explanation for a terminal.</summary>
internal static class TextExplanation
{
    public static string Write(Explanation explanation)
    {
        var analysis = explanation.Analysis;
        (string Heading, IEnumerable<string> Lines)[] sections =
        [
            ("Lowered", LinesOf(explanation.Lowered)),
            ("Rules", explanation.FiringCount == 0 ? ["no rule fired"] : explanation.Steps.SelectMany(LinesOf)),
            ("Warnings", explanation.Warnings),
            ("Rewritten", LinesOf(explanation.Rewritten)),
            ("Rewritten, as SPARQL", [explanation.Sparql]),
            ("Plan", explanation.Plan.IsEmpty ? ["one empty solution"] : LinesOf(explanation.Plan, analysis, "", [])),
            ("Run", analysis is null ? [] : Measures.Summary(analysis)),
        ];
        return string.Join('\n', sections
            .Where(section => section.Lines.Any())
            .Select(section => $"== {section.Heading} ==\n{string.Join('\n', section.Lines).TrimEnd('\n')}\n"));
    }

    private static IEnumerable<string> LinesOf(Diagram graph) => [TextPrinter.Print(graph, withFlows: true)];

    private static IEnumerable<string> LinesOf(RewriteStep step, int index)
    {
        var title = $"{index + 1}. {step.Rule.Name} ({step.Phase})";
        return step.Change is null ? [title] : [step.Rule.What.Length == 0 ? title : $"{title}: {step.Rule.What}", .. step.Change.Diff, ""];
    }

    private static List<string> LinesOf(Seq<StepOutline> pipeline, Analysis? analysis, string indent, List<string> lines)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        foreach (var step in pipeline)
        {
            lines.Add($"{indent}{$"{step.Kind} {step.Detail}".TrimEnd()}  ({Measures.Of(step.Step, analysis)})");
            var hasBranches = step.Pipelines.Count > 1;
            foreach (var inner in step.Pipelines)
            {
                if (hasBranches)
                {
                    lines.Add($"{indent}  branch");
                }

                LinesOf(inner, analysis, indent + (hasBranches ? "    " : "  "), lines);
            }
        }

        return lines;
    }
}
