using System.Text;
using System.Text.RegularExpressions;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;

namespace GraphEndpoint.Verification;

/// <summary>A plan as text that does not depend on the query's prefixes, or on the names and numbers of its variables.</summary>
internal sealed partial class PlanShape
{
    private readonly Dictionary<string, string> names = [];
    private readonly StringBuilder text = new();

    public static string Of(QueryModel graph, QueryPlan plan)
    {
        var notation = new Notation(graph with { Prefixes = new Dictionary<string, string>() });
        var shape = new PlanShape();
        shape.Add(new PlanOutline(notation).Of(plan.Body), indent: "");
        var columns = graph.Result is SelectResult select ? notation.Of(select.Header) : "";
        return $"{shape.text}result {shape.Renamed(columns)}";
    }

    /// <summary>Strings and IRIs are matched so that a question mark in them is passed over.</summary>
    [GeneratedRegex("""
        "(?:[^"\\]|\\.)*"|<[^\s<>]*>|\?\w+
        """)]
    private static partial Regex Token();

    private void Add(Seq<StepOutline> pipeline, string indent)
    {
        foreach (var step in pipeline)
        {
            var detail = Renamed(step.Detail);
            if (step.Step is DropStep or DistinctStep or HashJoinStep or MinusStep)
            {
                // These list a set of variables, in the order of their numbers.
                detail = string.Join(' ', detail.Split(' ').OrderBy(word => word.StartsWith('?') ? word : "", StringComparer.Ordinal));
            }

            text.Append($"{indent}{step.Kind} {detail}".TrimEnd()).Append('\n');
            foreach (var inner in step.Pipelines)
            {
                Add(inner, indent + "  ");
            }
        }
    }

    private string Renamed(string detail) => Token().Replace(detail, match => match.Value[0] == '?' ? NameOf(match.Value) : match.Value);

    private string NameOf(string variable) => names.TryGetValue(variable, out var name) ? name : names[variable] = $"?{names.Count + 1}";
}
