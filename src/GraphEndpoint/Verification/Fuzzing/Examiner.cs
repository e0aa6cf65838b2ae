using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;

namespace GraphEndpoint.Verification.Fuzzing;

/// <summary>Tries setups on one generated query. The query has one right answer, so no difference is excused.</summary>
internal sealed class Examiner(Trial trial)
{
    private readonly List<Operator> passed = [];

    /// <summary>The rules that fired, under any setup so far.</summary>
    public HashSet<Rule> Fired { get; } = [];

    /// <summary>What goes wrong, be it a crash, or null.</summary>
    /// <exception cref="BudgetException">Plain evaluation is too much work.</exception>
    public string? FindFault(Setup setup)
    {
        try
        {
            var expectation = trial.Expectation;
            var rewrite = setup.Rewrite(trial.Engine);
            Fired.UnionWith(rewrite.Firings.Select(firing => firing.Rule));
            if (rewrite.Warnings.Count == 0 && passed.Contains(rewrite.Graph.Body))
            {
                return null;
            }

            var fault = trial.FindFault(rewrite, answer => expectation.Difference(expectation.Answer, answer));
            passed.AddRange(fault is null ? [rewrite.Graph.Body] : []);
            return fault;
        }
        catch (Exception error) when (error is not (OperationCanceledException or BudgetException))
        {
            return error is BrokenRuleException ? error.Message : $"a crash: {error}";
        }
    }
}
