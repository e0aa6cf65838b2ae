using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Loading;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.History;

/// <summary>Gives a new generation its history. It changes no existing file.</summary>
/// <remarks>
/// Usually the present epoch is written anew, against the new tables. Where that would be much work, the old tables are kept
/// instead: their epoch is sealed, and a new one begins.
/// </remarks>
/// <param name="before">The state that the generation was made from.</param>
/// <param name="options">The limits and the clock.</param>
/// <param name="startWork">Gives each set of files a number of its own.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class Archiver(StoreState before, StoreOptions options, Func<LoadContext> startWork, CancellationToken cancellation)
{
    /// <summary>Of versions before this, nothing is carried over.</summary>
    public long FirstKept { get; init; }

    /// <summary>Returns the state with its history, and a generation of its own that the caller releases.</summary>
    /// <param name="after">The new tables, without changes.</param>
    /// <param name="report">What was done on the way there, changes that undo each other included.</param>
    public StoreState Archive(StoreState after, CommitReport report)
    {
        var manifest = before.Generation.History is null ? Begin(after) : Continue(after, report);
        var folder = startWork().Folder;
        return new(manifest, StorageErrors.Explain(folder.Root, "read the database", () => new Generation(folder, manifest)));
    }

    private static IEnumerable<StoredFile> TablesOf(Manifest manifest) =>
        manifest.Files.Where(file => StoredFile.KindOf(file.Name) is not (FileKind.History or FileKind.Keys));

    private Manifest Begin(StoreState after) =>
        StartEpoch(after, DatabaseVersion.First(after.Generation.Footer.Count, options.Clock.GetUtcNow()), []);

    private Manifest Continue(StoreState after, CommitReport report)
    {
        using var old = new Snapshot(before);
        using var now = new Snapshot(after);
        var history = old.History;
        var (present, newest) = (history.Epochs[^1], history.Latest);
        var earlier = history.Epochs.SkipLast(1).Where(epoch => epoch.Last >= FirstKept).Select(epoch => Seal(epoch, epoch.Last)).ToList();
        var (added, removed, changes) = Compare(old, now, report);
        newest = added + removed == 0 ? newest : newest.Next(added, removed, options.Clock.GetUtcNow());

        var first = Math.Max(present.First, FirstKept);
        var volume = present.ChangesUpTo(present.Last) - present.ChangesUpTo(first) + added + removed;
        var canSeal = newest.Number > Math.Max(first, present.File.Anchor);
        if (changes is null || (canSeal && volume > options.History.MostChangesInEpoch(newest.Statements)))
        {
            return StartEpoch(after, newest, [.. earlier, Seal(present, newest.Number - 1)]);
        }

        var writer = new EpochWriter(options.History.NodeCapacity);
        writer.Add(present, first, present.Last);
        if (newest.Number > present.Last)
        {
            writer.Add(newest, changes);
        }

        return after.Manifest with { Files = [.. TablesOf(after.Manifest), .. writer.Write(startWork(), newest.Number)], Sealed = earlier };
    }

    /// <summary>The net effect of a fold, with its insertions and then its deletions unless they are too many to list.</summary>
    private (long Added, long Removed, IEnumerable<Quad>? Changes) Compare(Snapshot old, Snapshot now, CommitReport report)
    {
        var limit = options.History.MostChangesInFold(old.Count);
        var growth = now.Count - old.Count;
        var (removals, additions) = (new SnapshotDifference(old, now, cancellation), new SnapshotDifference(now, old, cancellation));

        // So a plain load, or the dropping of a graph, is counted without a look at any statement.
        var removed = report.Added == 0 || report.Removed == 0 ? Math.Max(0, -growth) : removals.Missing().LongCount();
        var added = removed + growth;
        var changes = additions.MissingQuads().Take((int)Math.Min(added, limit))
            .Concat(removals.MissingQuads().Take((int)Math.Min(removed, limit)));
        return (added, removed, added + removed > limit ? null : changes);
    }

    private Manifest StartEpoch(StoreState after, DatabaseVersion first, IReadOnlyList<IReadOnlyList<StoredFile>> earlier)
    {
        var writer = new EpochWriter(options.History.NodeCapacity);
        writer.Add(first, []);
        return after.Manifest with { Files = [.. TablesOf(after.Manifest), .. writer.Write(startWork(), first.Number)], Sealed = earlier };
    }

    /// <summary>The files of an epoch that ends with a version.</summary>
    private IReadOnlyList<StoredFile> Seal(Epoch epoch, long last)
    {
        var (manifest, anchor) = (epoch.State.Manifest, epoch.File.Anchor);
        var first = Math.Max(epoch.First, FirstKept);
        if (FirstKept == 0 && last == epoch.File.Last)
        {
            return manifest.Files;
        }

        if (FirstKept > 0)
        {
            // The tables may hold a version that is forgotten, and their dictionary the terms of any.
            using var snapshot = new Snapshot(epoch.State.Generation.Past.At(epoch, last, cancellation));
            var rebuilt = Loader.Build(startWork(), snapshot, BulkChange.None, Purpose.Compaction).State;
            rebuilt.Generation.Release();
            (manifest, anchor) = (rebuilt.Manifest, last);
        }

        var writer = new EpochWriter(options.History.NodeCapacity);
        writer.Add(epoch, first, last);
        return [.. TablesOf(manifest), .. writer.Write(startWork(), anchor)];
    }
}
