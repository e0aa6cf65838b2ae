using System.Globalization;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Updating;

public sealed class RandomUpdateTests
{
    private const int RequestsPerSeed = 5;

    private static readonly int Seeds =
        int.Parse(Environment.GetEnvironmentVariable("GRAPH_ENDPOINT_UPDATE_SEEDS") ?? "150", CultureInfo.InvariantCulture);

    [Fact]
    public void Random_requests_leave_what_a_plain_model_holds()
    {
        var changing = Enumerable.Range(0, Seeds).Sum(RunRequests);

        Assert.True(changing > Seeds * RequestsPerSeed / 3, $"Only {changing} requests changed anything.");
    }

    /// <summary>Returns how many of them changed the data.</summary>
    private static int RunRequests(int seed)
    {
        var dice = new Dice(seed);
        using var data = new TestDatabase(string.Join('\n', dice.Statements()));
        var changing = 0;
        for (var request = 0; request < RequestsPerSeed; request++)
        {
            var before = data.Quads();
            var model = new ModelDataset(before);
            var generator = new UpdateGenerator(dice, model);
            var update = string.Join(" ;\n", dice.Several(1, 4, generator.Next));
            var options = new UpdateOptions { Query = new() { Rules = dice.Percent(80) ? RulePipeline.Default : RulePipeline.None } };

            var error = Record.Exception(() => data.Update(update, options));

            var story = $"seed {seed}, request {request}:\n{update}\non\n{string.Join('\n', before)}\n";
            Assert.True(generator.Fails ? error is QueryException : error is null, story + error);
            var expected = generator.Fails ? before : model.Quads;
            var difference = AnswerComparison.Difference(Answer.OfQuads(expected), Answer.OfQuads(data.Quads()));
            Assert.True(difference is null, story + difference);
            changing += expected.SetEquals(before) ? 0 : 1;
        }

        return changing;
    }
}
