using System.Runtime.CompilerServices;
using GraphEndpoint.Functions;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Rewriting.Entail;

namespace GraphEndpoint.Verification;

/// <param name="Verdict">On the engine's answer after rewriting.</param>
/// <param name="Answer">That of plain evaluation.</param>
/// <param name="Firings">How often a rule fired.</param>
/// <param name="Cause">If the answer is wrong, what made it so.</param>
internal sealed record Finding(Verdict Verdict, Answer Answer, int Firings, string? Cause = null);

/// <summary>Checks the engine's answer to one query against plain evaluation, and traces a difference to its cause.</summary>
internal static class Verifier
{
    /// <summary>Gives NOW() one value, so that every evaluation takes place at the same moment.</summary>
    public static QueryModel StopClock(QueryModel query) =>
        query with { Body = StopClock(query.Body, new Constant(new FunctionContext(null).Now.ToTerm()!)) };

    public static Finding Verify(Trial trial, Setup setup, PlannerKind planner = PlannerKind.Auto)
    {
        var expectation = trial.Expectation;
        var rewrite = setup.Rewrite(trial.Engine);
        var finding = new Finding(expectation.Judge(trial.ByEngine(rewrite.Graph, planner)), expectation.Answer, rewrite.Firings.Count);
        if (finding.Verdict.Difference is null)
        {
            return finding;
        }

        // The graph has its meaning only once entailment is complete.
        var incomplete = rewrite.Firings.Count(firing => firing.Rule is EntailmentRule) - 1;
        foreach (var (index, firing) in rewrite.Firings.Index().Skip(incomplete))
        {
            if (expectation.Judge(trial.ByReference(firing.Graph)) is { Difference: not null } verdict)
            {
                return finding with { Verdict = verdict, Cause = Blame(firing, index + 1, rewrite.Firings.Count) };
            }
        }

        return finding with
        {
            Cause = expectation.Judge(trial.ByEngine(trial.Entailed, planner)).Difference is null
                ? "no rule changes the answer, but the engine goes wrong on the rewritten graph"
                : "the engine differs from plain evaluation even without rules",
        };
    }

    private static string Blame(Firing firing, int number, int count) =>
        $"the rule {firing.Rule.Name} changes the answer (firing {number} of {count}, in the phase {firing.Phase})";

    private static Operator StopClock(Operator node, Constant now)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return node.WithInputs(node.GetInputs().Map(input => StopClock(input, now))).WithExpressions(node.GetExpressions().Map(Stop));

        Expression Stop(Expression expression) => expression switch
        {
            Call { Function: Function.Now } => now,
            Exists exists => new Exists(StopClock(exists.Pattern, now)),
            _ => expression.MapArguments(Stop),
        };
    }
}
