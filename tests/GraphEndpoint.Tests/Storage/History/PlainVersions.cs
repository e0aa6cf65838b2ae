using GraphEndpoint.Storage;
using GraphEndpoint.Storage.History;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Storage.History;

/// <summary>A history as a list of plain sets of statements, with which a store's must agree.</summary>
internal sealed class PlainVersions(Random random)
{
    private readonly List<HashSet<Quad>> versions = [[]];

    public int First { get; private set; }

    public int Last => versions.Count - 1;

    public HashSet<Quad> this[int version] => versions[version];

    public int Some() => random.Next(First, Last + 1);

    /// <summary>A commit that changes nothing is no version.</summary>
    public void Note(HashSet<Quad> present)
    {
        if (!present.SetEquals(versions[^1]))
        {
            versions.Add([.. present]);
        }
    }

    public void ForgetBefore(int version) => First = version;

    public void Check(Snapshot present)
    {
        var history = present.History;
        Assert.Equal((First, Last), (history.First.Number, history.Latest.Number));
        Assert.Throws<VersionNotKeptException>(() => history.At(AsOf.Version(First - 1)));
        Assert.Throws<VersionNotKeptException>(() => history.At(AsOf.Version(Last + 1)));
        Assert.Throws<VersionNotKeptException>(() => history.At(AsOf.Time(history.First.Time.AddTicks(-1))));
        for (var count = 0; count < 3; count++)
        {
            CheckVersion(history, Some());
            CheckDiff(history, Some(), Some());
            CheckLives(history, SomePattern());
        }
    }

    private void CheckVersion(VersionHistory history, int number)
    {
        var (version, expected) = (history.Describe(number), versions[number]);
        var before = number == 0 ? [] : versions[number - 1];
        Assert.Equal(new(number, version.Time, expected.Except(before).Count(), before.Except(expected).Count(), expected.Count), version);
        Assert.Equal(version, history.Resolve(AsOf.Time(version.Time)));
        Assert.True(number == First || history.Resolve(AsOf.Time(version.Time.AddTicks(-1))).Number == number - 1);
        using var past = history.At(AsOf.Version(number));
        new ModelCheck(past, expected, random).Run();
    }

    private void CheckDiff(VersionHistory history, int from, int to)
    {
        var diff = history.Diff(AsOf.Version(from), AsOf.Version(to)).ToList();
        var expected = versions[from].Except(versions[to]).Select(quad => new StatementChange(quad, true))
            .Concat(versions[to].Except(versions[from]).Select(quad => new StatementChange(quad, false))).ToHashSet();
        Assert.True(expected.Count == diff.Count && expected.SetEquals(diff), $"The diff from {from} to {to} is wrong.");
        Assert.Equal(diff.OrderByDescending(change => change.IsRemoval), diff);
    }

    private void CheckLives(VersionHistory history, StatementPattern pattern)
    {
        HashSet<(Quad, long, long?)> expected = [];
        for (var came = First; came <= Last; came++)
        {
            foreach (var quad in versions[came].Where(pattern.Matches).Where(quad => came == First || !versions[came - 1].Contains(quad)))
            {
                var went = versions.FindIndex(came, version => !version.Contains(quad));
                expected.Add((quad, came, went < 0 ? null : went));
            }
        }

        var found = history.LivesOf(pattern).Select(life => (life.Statement, life.Came.Number, life.Went?.Number)).ToList();
        Assert.True(expected.Count == found.Count && expected.SetEquals(found), $"The lives of {pattern} are wrong.");
    }

    private StatementPattern SomePattern()
    {
        if (versions[Some()].ToArray() is not [_, ..] quads)
        {
            return new();
        }

        var quad = quads[random.Next(quads.Length)];
        return new(Maybe(quad.Subject), Maybe(quad.Predicate), Maybe(quad.Object), Maybe(quad.Graph));

        Term? Maybe(Term? term) => random.Next(2) == 0 ? term : null;
    }
}
