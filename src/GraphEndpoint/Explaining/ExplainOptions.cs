using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Explaining;

internal sealed record ExplainOptions
{
    public ExplanationFormat Format { get; init; } = ExplanationFormat.Text;

    /// <summary>Whether to show what each firing changed. JSON always does.</summary>
    public bool Steps { get; init; }

    /// <summary>Whether to run the query, and count.</summary>
    public bool Analyze { get; init; }

    public bool ShowsChanges => Steps || Format == ExplanationFormat.Json;
}

/// <summary>A way to write an explanation.</summary>
internal sealed record ExplanationFormat(string Name, string ContentType, Func<Explanation, string> Write)
{
    private const string PlainText = "text/plain; charset=utf-8";

    public static ExplanationFormat Text { get; } = new("text", PlainText, TextExplanation.Write);

    public static ExplanationFormat Json { get; } = new("json", "application/json", JsonExplanation.Write);

    public static IReadOnlyList<ExplanationFormat> All { get; } =
    [
        Text,
        Json,
        new("dot", "text/vnd.graphviz; charset=utf-8", explanation => DotPrinter.Print(Figures.Of(explanation))),
        new("mermaid", PlainText, explanation => MermaidPrinter.Print(Figures.Of(explanation))),
    ];

    public static string Names => string.Join(", ", All.Select(format => format.Name));

    public static ExplanationFormat Parse(string name) => All.FirstOrDefault(format => format.Name == name)
        ?? throw new GraphEndpointException($"there is no format '{name}'; choose one of {Names}");
}
