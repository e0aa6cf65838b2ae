using GraphEndpoint.Rewriting;

namespace GraphEndpoint.Tests.Rewriting;

public sealed class RuleDescriptionTests
{
    [Fact]
    public void Every_rule_is_described_in_whole_sentences_from_the_head_of_its_file() => Assert.All(RuleDescription.All, rule =>
    {
        Assert.Matches(@"\A\S.*\.\z", rule.What);
        Assert.Matches(@"\A\S.*\.\z", rule.Why);
        Assert.DoesNotContain("why:", rule.What);
        Assert.NotEmpty(rule.Phases);
    });
}
