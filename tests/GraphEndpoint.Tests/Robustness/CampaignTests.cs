using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Robustness.Mutation;

namespace GraphEndpoint.Tests.Robustness;

/// <summary>The mutation tests notice what they are there for.</summary>
public class CampaignTests
{
    [Theory]
    [InlineData("crash", "InvalidOperationException")]
    [InlineData("placeless", "has no place")]
    [InlineData("misplaced", "outside the document")]
    [InlineData("disguised", "a crash in disguise")]
    public void A_faulty_reader_is_reported(string behaviour, string report)
    {
        var campaign = new Campaign("case.nt", SeedDocuments.Ours("nt"), (input, path) => throw behaviour switch
        {
            "crash" => new InvalidOperationException(),
            "placeless" => new GraphEndpointException("wrong"),
            "misplaced" => new SyntaxException("wrong", path, 1, input.Length + 2),
            _ => (Exception)new SyntaxException("Object reference not set to an instance of an object.", path, 1, 1),
        });
        var faults = campaign.Run(seed: 1, cases: 20);
        Directory.Delete(campaign.Folder, recursive: true);
        Assert.Contains(report, Assert.Single(faults));
    }

    [Fact]
    public void A_hang_is_reported()
    {
        var release = new TaskCompletionSource();
        var campaign = new Campaign("case.nt", SeedDocuments.Ours("nt"), (_, _) => release.Task.Wait())
        {
            Patience = TimeSpan.FromMilliseconds(50),
        };
        Assert.Contains("hangs", Assert.Single(campaign.Run(seed: 1, cases: 20)));
        release.SetResult();
        Directory.Delete(campaign.Folder, recursive: true);
    }
}
