using static GraphEndpoint.Storage.Maintenance.Checker;

namespace GraphEndpoint.Storage.History.Trees;

/// <summary>Checks that each version of a multiversion B-tree is a B-tree.</summary>
internal sealed class TreeInvariants(MultiversionTree tree, CancellationToken cancellation)
{
    private readonly HashSet<long> visited = [];

    /// <summary>Throws <see cref="InvalidDataException"/> at the first fault.</summary>
    public void Check()
    {
        var next = 0U;
        foreach (var root in tree.Roots)
        {
            Require(root.Life.From == next && !root.Life.IsEmpty && root.Keys == KeyRange.All, "the roots do not follow one another");
            next = root.Life.Until;
            Check(root, root.Life, level: null);
        }

        Require(next == Lifespan.Open, "the last root has ended");
    }

    /// <summary>The first version of a lifespan, and each later one in which an entry comes or goes.</summary>
    private static IEnumerable<uint> TurningPoints(Router[] entries, Lifespan life) =>
        entries.SelectMany(entry => new[] { entry.Life.From, entry.Life.Until }).Append(life.From).Where(life.Contains).Distinct();

    /// <summary>The live keys ascend within the node's range, and the live routers of an inner node leave no gap in it.</summary>
    private static void CheckOrder(Router[] live, KeyRange keys, bool isLeaf)
    {
        Require(live.All(entry => keys.Contains(entry.Keys.First) && keys.Contains(entry.Keys.Last)), "a key is outside its node");
        var pairs = live.Zip(live.Skip(1), (left, right) => (Left: left.Keys.Last, Right: right.Keys.First));
        Require(pairs.All(pair => pair.Left < pair.Right && (isLeaf || pair.Left + 1 == pair.Right)), "a node's keys are out of order");
        Require(isLeaf || (live.Length > 1 && new KeyRange(live[0].Keys.First, live[^1].Keys.Last) == keys), "a node's range has a gap");
    }

    /// <summary>The level is the one that the node must have; null for a root.</summary>
    private void Check(Router router, Lifespan served, int? level)
    {
        cancellation.ThrowIfCancellationRequested();
        var header = tree.HeaderOf(router.Node);
        Require(header.Level == (level ?? header.Level) && header.Level >= 0, "the leaves are not equally deep");
        Require(header.Count <= tree.Ref.Capacity, "a node overflows");
        Require(served.Within(header.Life) == served, "a node serves a version outside its life");
        var entries = header.Level > 0
            ? tree.RoutersOf(router.Node)
            : Array.ConvertAll(tree.EntriesOf(router.Node), entry => new Router(new(entry.Key, entry.Key), entry.Life, 0));
        foreach (var version in TurningPoints(entries, served))
        {
            var live = Array.FindAll(entries, entry => entry.Life.Contains(version));
            Require(level is null || live.Length >= tree.Ref.LeastLive, "a node has too few entries in some version");
            CheckOrder(live, router.Keys, isLeaf: header.Level == 0);
        }

        if (header.Level > 0 && visited.Add(router.Node))
        {
            Array.ForEach(entries, child => Check(child, child.Life.Within(header.Life), header.Level - 1));
        }
    }
}
