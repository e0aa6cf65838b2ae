using System.Runtime.CompilerServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Rewriting;

namespace GraphEndpoint.Explaining;

/// <summary>Writes explanations and rules for programs. The shapes are described in docs/explain.md.</summary>
internal static class JsonExplanation
{
    // The default encoder would turn the quotes and angle brackets of every term into numbers. A plan may be nested deeply.
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        MaxDepth = int.MaxValue,
    };

    public static string Write(Explanation explanation) => TextOf(new()
    {
        ["lowered"] = Of(explanation.Lowered),
        ["steps"] = ArrayOf(explanation.Steps, Of),
        ["firings"] = explanation.FiringCount,
        ["warnings"] = ArrayOf(explanation.Warnings),
        ["rewritten"] = Of(explanation.Rewritten),
        ["sparql"] = explanation.Sparql,
        ["plan"] = Of(explanation.Plan, explanation.Analysis),
        ["analysis"] = explanation.Analysis is { } analysis ? Of(analysis) : null,
    });

    /// <summary>Every rule and the names of the pipelines.</summary>
    public static string WriteRules() => TextOf(new()
    {
        ["pipelines"] = ArrayOf(RulePipeline.Names),
        ["rules"] = ArrayOf(RuleDescription.All, rule => new JsonObject
        {
            ["name"] = rule.Name,
            ["phases"] = ArrayOf(rule.Phases),
            ["guards"] = ArrayOf(rule.Guards),
            ["what"] = rule.What,
            ["why"] = rule.Why,
        }),
    });

    private static string TextOf(JsonObject document) => document.ToJsonString(Readable) + "\n";

    private static JsonArray? ArrayOf<T>(IEnumerable<T>? items, Func<T, JsonNode?> convert) =>
        items is null ? null : new([.. items.Select(convert)]);

    private static JsonArray? ArrayOf(IEnumerable<string>? texts) => ArrayOf(texts, text => text);

    private static JsonObject Of(Diagram graph) => new()
    {
        ["text"] = TextPrinter.Print(graph, withFlows: false),
        ["operators"] = ArrayOf(graph.Boxes, box => new JsonObject
        {
            ["id"] = box.Id,
            ["kind"] = box.Kind,
            ["detail"] = box.Detail,
            ["lines"] = ArrayOf(box.Lines),
            ["provides"] = ArrayOf(box.Provides),
        }),
        ["flows"] = ArrayOf(graph.Flows, flow => new JsonObject
        {
            ["producer"] = flow.Producer,
            ["consumer"] = flow.Consumer,
            ["port"] = flow.Port,
            ["variables"] = ArrayOf(flow.Variables),
            ["optional"] = flow.Optional,
        }),
    };

    private static JsonObject Of(RewriteStep step) => new()
    {
        ["rule"] = step.Rule.Name,
        ["phase"] = step.Phase,
        ["what"] = step.Rule.What,
        ["graph"] = step.Change is null ? null : Of(step.Change.Graph),
        ["changed"] = ArrayOf(step.Change?.Changed, id => id),
        ["removed"] = ArrayOf(step.Change?.Removed, id => id),
        ["diff"] = ArrayOf(step.Change?.Diff),
    };

    private static JsonArray? Of(Seq<StepOutline> pipeline, Analysis? analysis)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return ArrayOf(pipeline, step => new JsonObject
        {
            ["kind"] = step.Kind,
            ["detail"] = step.Detail,
            ["edge"] = step.Edge is { } edge ? Of(edge) : null,

            // JSON has no infinity, which the estimate of a large cross product reaches.
            ["estimatedRows"] = double.IsFinite(step.Step.EstimatedRows) ? step.Step.EstimatedRows : double.MaxValue,
            ["rows"] = analysis?.Profile.Of(step.Step).Rows,
            ["milliseconds"] = analysis?.Profile.Of(step.Step).OwnTime.TotalMilliseconds,
            ["pipelines"] = ArrayOf(step.Pipelines, inner => Of(inner, analysis)),
        });
    }

    private static JsonObject Of(PlanEdge edge) => new() { ["from"] = edge.From, ["predicate"] = edge.Predicate, ["to"] = edge.To };

    private static JsonObject Of(Analysis analysis) => new()
    {
        ["complete"] = analysis.IsComplete,
        ["rows"] = analysis.Rows,
        ["bytes"] = analysis.PeakMemory,
        ["milliseconds"] = new JsonObject(
            analysis.Times.Select(each => KeyValuePair.Create(each.Activity, (JsonNode?)each.Time.TotalMilliseconds))),
    };
}
