using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.History;

/// <summary>A longest run of versions that have a statement.</summary>
/// <param name="Statement">The statement.</param>
/// <param name="Came">The version that added it, or the first that is kept.</param>
/// <param name="Went">The version that removed it; null if the latest has it.</param>
internal sealed record StatementLife(Quad Statement, DatabaseVersion Came, DatabaseVersion? Went);

/// <summary>All versions that a snapshot knows of. Thread-safe, and usable until that snapshot is disposed.</summary>
internal sealed class VersionHistory(StoreState latest)
{
    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Epoch> Epochs { get; } = [.. latest.Generation.Sealed.Select(each => new Epoch(each.Past.Tables)), new(latest)];

    public DatabaseVersion First => Describe(Epochs[0].First);

    public DatabaseVersion Latest => Describe(Epochs[^1].Last);

    public DatabaseVersion Describe(long version) => EpochOf(version).Describe(version);

    /// <summary>The versions with a number below a bound.</summary>
    public IEnumerable<DatabaseVersion> LatestFirst(long before = long.MaxValue)
    {
        for (var number = Math.Min(before - 1, Epochs[^1].Last); number >= Epochs[0].First; number--)
        {
            yield return Describe(number);
        }
    }

    /// <summary>Throws if the version is not kept. A time after the latest commit means that one.</summary>
    public DatabaseVersion Resolve(AsOf asOf)
    {
        if (asOf.Moment is not { } time)
        {
            return Describe(asOf.Number!.Value);
        }

        var (low, high) = (First.Number, Latest.Number);
        if (time < First.Time)
        {
            throw new VersionNotKeptException($"no version is kept for {asOf}: the earliest is version {low}, of {First.TimeText}");
        }

        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = Describe(middle).Time <= time ? (middle, high) : (low, middle - 1);
        }

        return Describe(low);
    }

    /// <summary>The data of a version. The caller disposes it, and may keep it longer than this.</summary>
    public Snapshot At(AsOf asOf, CancellationToken cancellation = default)
    {
        var version = Resolve(asOf);
        var epoch = EpochOf(version.Number);
        var state = version.Number == Epochs[^1].Last ? latest : epoch.State.Generation.Past.At(epoch, version.Number, cancellation);
        return new(state, latest) { Version = version };
    }

    /// <summary>What turns one version into another, earlier or later: the removals, then the additions.</summary>
    public IEnumerable<StatementChange> Diff(AsOf from, AsOf to, CancellationToken cancellation = default)
    {
        var (start, end) = (Resolve(from).Number, Resolve(to).Number);
        var epoch = EpochOf(start);
        if (epoch != EpochOf(end))
        {
            return Compare(AsOf.Version(start), AsOf.Version(end), cancellation);
        }

        return epoch.RemovalsAndAdditions(Math.Min(start, end), Math.Max(start, end), cancellation)
            .Select(change => new StatementChange(change.Key, IsRemoval: change.Value == (start < end)))
            .OrderByDescending(change => change.IsRemoval)
            .ThenBy(change => change.Statement.ToString(), StringComparer.Ordinal);
    }

    /// <summary>When each statement that matches a pattern came and went. One that came back has several lives.</summary>
    public IEnumerable<StatementLife> LivesOf(StatementPattern pattern, CancellationToken cancellation = default)
    {
        foreach (var (index, epoch) in Epochs.Index())
        {
            foreach (var quad in epoch.EverMatching(pattern))
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (var (from, until) in epoch.RunsOf(quad))
                {
                    // A life that spans epochs is reported by its last.
                    var isLatest = until > Epochs[^1].Last;
                    if (isLatest || until <= epoch.Last || !Epochs[index + 1].RunsOf(quad).Any(run => run.From == until))
                    {
                        yield return new(quad, Describe(Birth(quad, index, from)), isLatest ? null : Describe(until));
                    }
                }
            }
        }
    }

    /// <summary>Follows a run back through the epochs before one.</summary>
    private long Birth(Quad quad, int index, long from)
    {
        while (index > 0 && from == Epochs[index].First && Epochs[--index].RunsOf(quad).LastOrDefault() is var run && run.Until == from)
        {
            from = run.From;
        }

        return from;
    }

    private IEnumerable<StatementChange> Compare(AsOf from, AsOf to, CancellationToken cancellation)
    {
        using var before = At(from, cancellation);
        using var after = At(to, cancellation);
        var removals = new SnapshotDifference(before, after, cancellation).MissingQuads().Select(quad => new StatementChange(quad, true));
        var additions = new SnapshotDifference(after, before, cancellation).MissingQuads().Select(quad => new StatementChange(quad, false));
        foreach (var change in removals.Concat(additions))
        {
            yield return change;
        }
    }

    private Epoch EpochOf(long version) =>
        Epochs.LastOrDefault(epoch => epoch.First <= version && version <= epoch.Last) ?? throw new VersionNotKeptException(
            $"version {version} is not kept: the database has versions {Epochs[0].First} to {Epochs[^1].Last}");
}
