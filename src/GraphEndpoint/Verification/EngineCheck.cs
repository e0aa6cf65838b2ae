using GraphEndpoint.Execution;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;

namespace GraphEndpoint.Verification;

/// <summary>What a case and the fuzzer alike demand of every rewrite.</summary>
internal static class EngineCheck
{
    public static Answer AnswerTo(this Engine engine, QueryModel graph, PlannerKind planner = PlannerKind.Auto)
    {
        using var result = engine.Execute(engine.Plan(graph, planner));
        return Answer.Of(result);
    }

    /// <summary>The first thing that is wrong with a rewrite, or null.</summary>
    /// <param name="engine">That of the lowered query.</param>
    /// <param name="rewrite">What the rules made of it.</param>
    /// <param name="difference">Says how an answer is wrong.</param>
    public static string? FindFault(Engine engine, RewriteResult rewrite, Func<Answer, string?> difference)
    {
        if (rewrite.Warnings.FirstOrDefault(warning => warning.Contains("circle", StringComparison.Ordinal)) is { } loop)
        {
            return loop;
        }

        foreach (var planner in Enum.GetValues<PlannerKind>())
        {
            if (difference(engine.AnswerTo(rewrite.Graph, planner)) is { } fault)
            {
                return $"the engine (planner {planner.ToString().ToLowerInvariant()}) differs from plain evaluation: {fault}";
            }
        }

        return null;
    }
}
