using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting;

internal sealed record RewriteOptions
{
    /// <summary>Whether to keep the graph after each firing, and check that it is well-formed.</summary>
    public bool Trace { get; init; }

    /// <summary>Each traced firing costs as much as the graph is large, so a trace may stop after so many.</summary>
    public int MostTraced { get; init; } = int.MaxValue;

    /// <summary>Without one, the rules that depend on the data do not fire.</summary>
    public IDataAdvisor? Advisor { get; init; }

    /// <summary>A guard to treat as always true, so that a test can show that it is needed.</summary>
    public Guard? IgnoredGuard { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>One application of a rule.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Phase">The pipeline's phase.</param>
/// <param name="Graph">The whole query graph afterwards.</param>
internal sealed record Firing(Rule Rule, string Phase, QueryModel Graph);

/// <param name="Graph">The rewritten query graph.</param>
/// <param name="Firings">Empty unless tracing.</param>
/// <param name="FiringCount">Of all firings, traced or not.</param>
/// <param name="Warnings">Where the driver stopped a loop or refused to let the graph grow. The graph is right all the same.</param>
internal sealed record RewriteResult(QueryModel Graph, IReadOnlyList<Firing> Firings, int FiringCount, IReadOnlyList<string> Warnings);
