using GraphEndpoint.Storage.History;
using GraphEndpoint.Storage.History.Trees;
using static GraphEndpoint.Storage.Maintenance.Checker;

namespace GraphEndpoint.Storage.Maintenance;

/// <summary>Checks that an epoch's versions add up, and that its four trees are sound and say what its list of changes says.</summary>
internal sealed class HistoryCheck(Generation generation, DatabaseVersion? previous, CancellationToken cancellation)
{
    private readonly EpochFile file = generation.History!;

    public void Run()
    {
        Require(file.First <= file.Anchor && file.Anchor <= file.Last, "the tables hold none of its versions");
        Require(file.RecordOf(file.Anchor).Statements == generation.Footer.Count, "a count differs from the tables");
        var keys = Enumerable.Range(0, (int)file.TermCount + 1).Select(number => file.KeyOf((uint)number));
        Require(keys.Zip(keys.Skip(1)).All(pair => pair.First.AsSpan().SequenceCompareTo(pair.Second) < 0), "the keys are out of order");

        var toggles = EpochWriter.TogglesOf(CheckVersions(), file.Anchor - file.First);
        foreach (var order in Enum.GetValues<KeyOrder>())
        {
            var tree = file.TreeOf(order);
            new TreeInvariants(tree, cancellation).Check();
            var expected = toggles.SelectMany((some, version) => some.Select(key => (Key: key, Version: (uint)version)))
                .Where(toggle => order != KeyOrder.Gspo || toggle.Key.Graph != 0);
            var found = from entry in tree.History(KeyRange.All)
                        from version in new[] { entry.Life.From, entry.Life.Until }
                        where version != Lifespan.Open
                        select (HistoryKey.Unpack(entry.Key, order), version);
            Require(expected.ToHashSet().SetEquals(found), $"the tree in the order {order} differs from the changes");
        }
    }

    private List<HistoryKey[]> CheckVersions()
    {
        List<HistoryKey[]> all = [];
        var before = previous;
        for (var number = file.First; number <= file.Last; number++)
        {
            var (version, changes) = (file.Describe(number), file.ChangesOf(number));
            Require(before is null || (before.Number == number - 1 && before.Time < version.Time), $"version {number} is out of order");
            var addsUp = before is null || before.Statements + version.Added - version.Removed == version.Statements;
            var listed = number == file.First ? 0 : version.Added + version.Removed;
            Require(addsUp && changes.Length == listed, $"version {number} is miscounted");
            var greatest = changes.Select(key => Math.Max(Math.Max(key.Subject, key.Predicate), Math.Max(key.Object, key.Graph)));
            Require(greatest.All(term => term <= file.TermCount), $"version {number} has a term that is not among the keys");
            all.Add(changes);
            before = version;
        }

        return all;
    }
}
