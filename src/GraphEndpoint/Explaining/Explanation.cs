using GraphEndpoint.Execution;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Rewriting;

namespace GraphEndpoint.Explaining;

/// <summary>What becomes of a query on its way to a result, as plain data that every format is written from.</summary>
/// <param name="Lowered">The query graph before any rule.</param>
/// <param name="Steps">The firings, or the first of very many.</param>
/// <param name="FiringCount">How many there were in all.</param>
/// <param name="Warnings">Those of the rule driver, and what was left out here.</param>
/// <param name="Rewritten">The query graph that is planned.</param>
/// <param name="Sparql">The same as a query.</param>
/// <param name="Plan">Its plan.</param>
/// <param name="Analysis">Null unless the plan was run.</param>
internal sealed record Explanation(
    Diagram Lowered,
    IReadOnlyList<RewriteStep> Steps,
    int FiringCount,
    IReadOnlyList<string> Warnings,
    Diagram Rewritten,
    string Sparql,
    Seq<StepOutline> Plan,
    Analysis? Analysis);

/// <summary>One firing. Its change is null if that was not asked for, or would have made the explanation too large.</summary>
internal sealed record RewriteStep(RuleDescription Rule, string Phase, GraphChange? Change);

/// <summary>One run of the plan.</summary>
/// <param name="Profile">What each step did.</param>
/// <param name="Rows">The rows of the result.</param>
/// <param name="IsComplete">False if the run was cancelled, so that the counts are those up to then.</param>
/// <param name="Times">How long parsing, rewriting, planning and running took.</param>
/// <param name="PeakMemory">The most bytes that counted against the memory limit at once.</param>
internal sealed record Analysis(Profile Profile, long Rows, bool IsComplete, Seq<(string Activity, TimeSpan Time)> Times, long PeakMemory);
