using GraphEndpoint.Tests.EndToEnd;
using GraphEndpoint.Tests.Robustness.Killing;
using GraphEndpoint.Verification.Fuzzing;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace GraphEndpoint.Tests.Robustness;

public class KillTests(ITestOutputHelper output)
{
    private const int KillsOfOneDatabase = 25;

    /// <summary>On a busy machine a kill may come too late, so an activity that has not been hit gets further tries.</summary>
    private const int MostFurtherKills = 25;

    [UnixFact]
    public async Task A_kill_loses_no_acknowledged_write_and_leaves_no_partial_one()
    {
        var aims = Array.ConvertAll(Enum.GetValues<Activity>(), activity => new Aim(activity));
        var kills = LongRun.Number("GRAPH_ENDPOINT_KILLS", aims.Length);
        var dice = new Dice(LongRun.Seed);
        foreach (var series in Enumerable.Range(0, kills + MostFurtherKills).Chunk(KillsOfOneDatabase))
        {
            using var victim = new Victim();
            foreach (var kill in series)
            {
                // Of the activities with the fewest kills any may be next, so that each follows each.
                var fewest = aims.Min(each => each.Kills);
                if (Array.FindAll(aims, each => kill < kills ? each.Kills == fewest : each.Hits == 0) is [_, ..] due)
                {
                    await victim.KillAndVerifyAsync(dice.Pick(due), dice);
                }
            }
        }

        output.WriteLine("| aimed at | kills | in the middle of it | acknowledged writes | unanswered, whole | unanswered, absent |");
        Array.ForEach(aims, aim => output.WriteLine($"{aim}"));
        Assert.All(aims, aim => Assert.True(aim.Hits > 0, $"No kill came during {aim.Activity}."));
    }

    [Theory]
    [InlineData(1, 4, 1, 4, true)]
    [InlineData(2, 4, 2, 4, true)]
    [InlineData(2, 4, 1, 4, false)]
    [InlineData(2, 4, 2, 3, false)]
    [InlineData(1, 4, 1, 0, false)]
    public void The_ledger_allows_only_the_state_before_or_after_an_unanswered_write(
        int firstVersion, int firstSize, int secondVersion, int secondSize, bool isAllowed)
    {
        var ledger = new Ledger(["urn:a", "urn:b"]);
        ledger.Begin(4, 4);
        ledger.Acknowledge();
        ledger.Begin(4, 4);
        Content[] found = [new("urn:a", firstVersion, firstSize), new("urn:b", secondVersion, secondSize)];
        var triples = found.SelectMany(content => content.Triples(), (content, triple) => (content.Graph, triple));
        var failure = Record.Exception(() => ledger.Settle(triples.ToLookup(each => each.Graph, each => each.triple)));
        Assert.Equal(isAllowed ? null : typeof(FailException), failure?.GetType());
    }
}
