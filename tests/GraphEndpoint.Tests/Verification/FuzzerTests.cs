using GraphEndpoint.Rewriting;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification.Fuzzing;
using GraphEndpoint.Verification.Suites;

namespace GraphEndpoint.Tests.Verification;

public class FuzzerTests
{
    [Fact]
    public void The_engine_agrees_with_plain_evaluation_and_every_rule_fires()
    {
        var report = new Fuzzer(seed: 1).Run(1500);
        Assert.True(report.Failure is null, report.Failure is null ? "" : new Shrinker(default).ToCase(report.Failure, "Generated"));
        Assert.InRange(report.WithRows, 500, 1500);
        Assert.InRange(report.Skipped, 0, 15);
        Assert.Empty(report.Fired.Where(each => each.Value == 0).Select(each => each.Key.Name));
    }

    [Fact]
    public void The_number_of_threads_changes_nothing()
    {
        var (one, several) = (new Fuzzer(seed: 2) { Threads = 1 }.Run(130), new Fuzzer(seed: 2) { Threads = 3 }.Run(130));
        Assert.Equal((130, one.WithRows), (several.Queries, several.WithRows));
        Assert.Equal(one.Fired, several.Fired);
    }

    [Fact]
    public void A_broken_rule_is_caught_and_shrunk_to_a_case_that_fails_only_while_it_is_broken()
    {
        var rule = RuleCatalog.Find("push-filter-into-left-join")!;
        var guard = rule.Guards.Single(each => each.Name == "left-decides");
        var failure = new Fuzzer(seed: 1) { IgnoredGuard = guard }.Run(5000).Failure;
        Assert.NotNull(failure);

        using var folder = new ScratchFolder();
        var path = folder.Write("found.rule", new Shrinker(default).ToCase(failure, "Generated"));
        var rules = RuleFile.Read(path).Cases[0].Setup.Rules.Rules.ToList();
        Assert.Contains(rule, rules);
        Assert.InRange(rules.Count, 1, 4);

        using var sound = new SuiteRunner();
        using var broken = new SuiteRunner { IgnoredGuard = guard };
        Assert.Empty(sound.Run(path)[0].Failures);
        Assert.NotEmpty(broken.Run(path)[0].Failures);
    }
}
