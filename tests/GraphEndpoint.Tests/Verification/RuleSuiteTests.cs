using GraphEndpoint.Rewriting;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification.Suites;

namespace GraphEndpoint.Tests.Verification;

/// <summary>Runs the files under rules/, and sees that they leave no rule and no guard untested.</summary>
public class RuleSuiteTests
{
    private static readonly string Root = Path.Combine(Folders.Repository, "rules");

    public static TheoryData<string> Files => [.. RuleFile.Find(Root).Select(path => Path.GetRelativePath(Root, path))];

    public static TheoryData<string> Rules => [.. RuleCatalog.All.Select(rule => rule.Name)];

    public static TheoryData<string> GuardedRules => [.. RuleCatalog.All.Where(rule => rule.Guards.Any()).Select(rule => rule.Name)];

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_case_passes(string file)
    {
        using var runner = new SuiteRunner();
        var failures = runner.Run(Path.Combine(Root, file)).SelectMany(outcome => outcome.Failures).ToList();
        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void A_rule_is_in_a_pipeline_and_has_its_description_a_firing_and_a_near_miss_for_each_guard(string name)
    {
        var rule = RuleCatalog.Find(name)!;
        var file = FileOf(rule);
        Assert.Same(rule, file.Rule);
        Assert.Contains(rule, RulePipeline.Default.Rules.Concat(RulePipeline.Rdfs.Entailments));
        Assert.NotEmpty(RuleDescription.Of(rule).What);
        Assert.NotEmpty(RuleDescription.Of(rule).Why);
        Assert.Contains(rule, file.Cases.SelectMany(test => test.Fires));

        var covered = file.Cases.SelectMany(test => test.Guards).Select(each => each.Guard);
        Assert.Empty(rule.Guards.Except(covered).Select(guard => guard.Name));
    }

    [Theory]
    [MemberData(nameof(GuardedRules))]
    public void Some_case_fails_when_a_guard_is_ignored(string name)
    {
        var rule = RuleCatalog.Find(name)!;
        var cases = FileOf(rule).Cases;
        Assert.All(rule.Guards, guard =>
        {
            using var runner = new SuiteRunner { IgnoredGuard = guard };
            Assert.True(cases.Any(test => runner.Run(test).Failures.Count > 0), $"No case needs the guard {guard.Name}.");
        });
    }

    private static RuleFile FileOf(Rule rule)
    {
        var phase = rule.GetType().Namespace!.Split('.')[^1].ToLowerInvariant();
        return RuleFile.Read(Path.Combine(Root, phase, $"{rule.Name}.rule"));
    }
}
