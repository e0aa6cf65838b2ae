using GraphEndpoint.Formats;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Storage;
using GraphEndpoint.Verification.Fuzzing;
using GraphEndpoint.Verification.Suites;

namespace GraphEndpoint.Tests.Time;

/// <summary>A store whose versions hold the fuzzer's data, some in sealed epochs, some in the present one and some in the log.</summary>
internal sealed class GeneratedVersions : IDisposable
{
    public GeneratedVersions(Dice dice)
    {
        Store.Write(transaction => transaction.KeepHistory());
        while (Contents.Count < 12)
        {
            var text = string.Join('\n', [RuleCase.Prefixes, .. dice.Statements().Take(Contents.Count == 1 ? 40 : dice.Below(14))]);
            Store.Write(transaction =>
            {
                transaction.Change(Contents[^1].Where(_ => dice.Percent(20)).ToList(), []);
                transaction.Load([RdfSource.FromText(text, RdfFormat.TriG)]);
            });
            if (Store.Quads() is var present && !present.SetEquals(Contents[^1]))
            {
                Contents.Add(present);
            }

            if (dice.Percent(15))
            {
                Store.Compact();
            }
        }
    }

    public Store Store { get; } = Store.CreateInMemory(new() { History = new() { NodeCapacity = 8, SmallFold = 20, SmallEpoch = 60 } });

    /// <summary>What each version held while it was the present.</summary>
    public List<HashSet<Quad>> Contents { get; } = [[]];

    public void Dispose() => Store.Dispose();
}
