using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Changes that are made in this order: graphs are emptied, statements deleted, and statements inserted.</summary>
internal sealed record BulkChange(
    HashSet<TermId> EmptiedGraphs, IReadOnlyList<StatementBuffer> Deletions, IReadOnlyList<StatementBuffer> Insertions)
{
    public static BulkChange None => new([], [], []);
}

/// <summary>A parallel external sort from a snapshot and changes to the files of a new generation. It changes no existing file.</summary>
internal sealed class Loader
{
    private readonly LoadContext context;
    private readonly Snapshot snapshot;
    private readonly List<StoredFile> files = [];
    private readonly List<MappedFile> scratch = [];

    private Loader(LoadContext context, Snapshot snapshot) => (this.context, this.snapshot) = (context, snapshot);

    /// <summary>Writes, flushes and maps the new files. The caller commits the manifest and releases the generation.</summary>
    public static (StoreState State, CommitReport Report) Build(LoadContext context, Snapshot snapshot, BulkChange change, Purpose purpose)
    {
        var loader = new Loader(context, snapshot);
        try
        {
            context.Previous = snapshot.State.Generation;
            var (manifest, remaining) = loader.Write(change, purpose);
            var folder = context.Folder;
            var generation = StorageErrors.Explain(folder.Root, "read the database", () => new Generation(folder, manifest));
            return (new(manifest, generation), new(generation.Footer.Count - remaining, snapshot.Count - remaining));
        }
        finally
        {
            loader.DeleteScratch();
        }
    }

    private (Manifest Manifest, long Remaining) Write(BulkChange change, Purpose purpose)
    {
        var state = snapshot.State;
        var (deletions, insertions) = (Finish(change.Deletions), Finish(change.Insertions));
        var removedBefore = state.Manifest.RemovedStatements + (state.Delta?.Totals.StoredRemoved ?? 0);
        var leaving = change.EmptiedGraphs.Sum(snapshot.CountInGraph) + deletions.Sum(run => (long)run.StatementCount);
        var kept = SegmentPolicy.SegmentsToKeep(snapshot.Dictionary, purpose, removedBefore + leaving, snapshot.Count - leaving);
        var dictionary = snapshot.Dictionary.Take(kept);
        files.AddRange(state.Manifest.FilesOf(FileKind.Terms).Take(kept));
        var keptTrees = files.ConvertAll(TreeFile.NameFor);
        files.AddRange(state.Manifest.Files.Where(file => keptTrees.Contains(file.Name)));

        TermNumbering.LookUp(context, deletions, snapshot.Dictionary);
        var old = new OldData(context, snapshot, change.EmptiedGraphs, Sort(deletions, FileKind.Removals), dictionary.Count);
        insertions.AddRange(old.ReadMoving());
        if (TermNumbering.Number(context, insertions, dictionary) is { } segment)
        {
            files.Add(segment);
            if (TreeLoader.Write(context, segment, dictionary.Count, state.Generation) is { } trees)
            {
                files.Add(trees);
            }
        }

        var sorted = Sort(insertions, FileKind.Runs);
        context.DeleteSpool();
        WriteCatalog(WriteTables(old, sorted.File, sorted.Parts));
        var removed = kept == 0 ? 0 : removedBefore + snapshot.Count - old.Remaining;
        return (new(state.NextBlankNodeScope, removed, files), old.Remaining);
    }

    private List<Run> Finish(IReadOnlyList<StatementBuffer> buffers)
    {
        var runs = new List<Run>[buffers.Count];
        context.InParallel(buffers.Count, () => buffers, (index, all) => runs[index] = all[index].FinishRuns());
        return [.. runs.SelectMany(some => some)];
    }

    private (MappedFile? File, ILookup<TermId, SortedPart> Parts) Sort(List<Run> runs, FileKind kind)
    {
        var parts = new List<SortedPart>[runs.Count];
        MappedFile? sorted = null;
        if (runs.Count > 0)
        {
            using var file = context.CreateFile(kind);
            var count = runs.Sum(run => (long)run.StatementCount);
            context.Begin(LoadPhase.Sorting, count);
            context.InParallel(runs.Count, () => new TableWriter(file), (index, writer) =>
            {
                using var sorter = new RunSorter(runs[index]);
                parts[index] = sorter.Sort(context, writer);
            });
            scratch.Add(sorted = context.Map(file.Finish(count, durable: false)));
        }

        return (sorted, parts.SelectMany(some => some).ToLookup(part => part.Predicate));
    }

    private RelationRecord[] WriteTables(OldData old, MappedFile? runs, ILookup<TermId, SortedPart> parts)
    {
        using var file = context.CreateFile(FileKind.Tables);
        var relations = new RelationMerger(context, runs, old).Merge(parts, file);
        DeleteScratch();
        files.Add(file.Finish((long)relations.Length, durable: true));
        return relations;
    }

    private void WriteCatalog(RelationRecord[] relations)
    {
        using var tables = context.Map(files[^1]);
        using var file = context.CreateFile(FileKind.Catalog);
        files.Add(file.Finish(new CatalogWriter(context, tables, relations, file).Write(), durable: true));
    }

    private void DeleteScratch()
    {
        foreach (var file in scratch)
        {
            file.Dispose();
            context.Folder.TryDelete(file.Stored.Name);
        }

        scratch.Clear();
    }
}
