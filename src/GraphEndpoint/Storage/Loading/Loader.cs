using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>A parallel external sort from documents to the files of the next generation. It changes no existing file.</summary>
internal sealed class Loader
{
    private readonly LoadContext context;
    private readonly List<StoredFile> files;
    private readonly List<SortedPart> parts = [];
    private readonly HashSet<TermId> emptiedGraphs = [];

    private Loader(LoadContext context)
    {
        this.context = context;
        files = [.. context.Previous.Manifest.FilesOf(FileKind.Terms)];
    }

    /// <summary>Writes and flushes the new files. Committing the manifest, and clearing up, is left to the caller.</summary>
    public static (Manifest Manifest, LoadReport Report) Load(LoadContext context, IReadOnlyList<RdfSource> sources)
    {
        var loader = new Loader(context);
        var (runs, read) = loader.ReadAndSort(sources);
        if (context.Options.Replace)
        {
            loader.EmptyTargetGraphs(sources);
        }

        var (tables, relations) = loader.WriteTables(runs);
        var total = loader.WriteCatalog(tables, relations);

        using var before = new Snapshot(context.Previous);
        var kept = before.Count - loader.emptiedGraphs.Sum(before.CountInGraph);
        var manifest = context.Previous.Manifest;
        var next = new Manifest(manifest.Generation + 1, manifest.NextBlankNodeScope + sources.Count, loader.files);
        return (next, new(read, total - kept, total));
    }

    private (StoredFile Runs, long StatementCount) ReadAndSort(IReadOnlyList<RdfSource> sources)
    {
        using var spool = new SpoolFile(context.Folder.PathOf(context.NameOf(FileKind.Spool)));
        var runs = Read(sources, spool);
        if (TermNumbering.Number(context, runs) is { } segment)
        {
            files.Add(segment);
        }

        using var file = context.CreateFile(FileKind.Runs);
        var count = runs.Sum(run => (long)run.StatementCount);
        context.Begin(LoadPhase.Sorting, count);
        context.InParallel(runs.Count, () => new TableWriter(file), (index, writer) => Sort(runs[index], writer));
        return (file.Finish(count, durable: false), count);
    }

    private List<Run> Read(IReadOnlyList<RdfSource> sources, SpoolFile spool)
    {
        var sinks = Enumerable.Range(0, context.Options.Threads).Select(_ => new RunSink(context, spool)).ToList();
        try
        {
            var isLengthKnown = sources.All(source => source.Length is not null);
            context.Begin(LoadPhase.Reading, isLengthKnown ? sources.Sum(source => source.Length) : null);
            var firstScope = context.Previous.Manifest.NextBlankNodeScope;
            RdfReader.Read(sources, sinks, firstScope, context.Advance, context.Cancellation);
            context.InParallel(sinks.Count, () => sinks, (index, all) => all[index].FinishRun());
            return [.. sinks.SelectMany(sink => sink.Runs)];
        }
        finally
        {
            sinks.ForEach(sink => sink.Dispose());
        }
    }

    private void Sort(Run run, TableWriter writer)
    {
        using var sorter = new RunSorter(run);
        var parts = sorter.Sort(context, writer);
        lock (this.parts)
        {
            this.parts.AddRange(parts);
            foreach (var graph in context.Options.Replace ? sorter.Graphs : [])
            {
                emptiedGraphs.Add(graph);
            }
        }
    }

    /// <summary>A source's target is emptied even if the source puts nothing there.</summary>
    private void EmptyTargetGraphs(IReadOnlyList<RdfSource> sources)
    {
        foreach (var source in sources)
        {
            if (source.Graph is null)
            {
                emptiedGraphs.Add(TermId.DefaultGraph);
            }
            else if (context.Previous.Dictionary.Find(new(TermKey.Encode(source.Graph))) is { IsBound: true } graph)
            {
                emptiedGraphs.Add(graph);
            }
        }
    }

    private (StoredFile Tables, RelationRecord[] Relations) WriteTables(StoredFile runs)
    {
        using var input = context.Input = new MappedFile(context.Folder.Root, runs);
        using var file = context.CreateFile(FileKind.Tables);
        var relations = new RelationMerger(context, input, emptiedGraphs).Merge(parts, file);
        files.Add(file.Finish((long)relations.Length, context.Folder.IsDurable));
        return (files[^1], relations);
    }

    private long WriteCatalog(StoredFile tables, RelationRecord[] relations)
    {
        using var input = context.Input = new MappedFile(context.Folder.Root, tables);
        using var file = context.CreateFile(FileKind.Catalog);
        var footer = new CatalogWriter(context, input, relations, file).Write();
        files.Add(file.Finish(footer, context.Folder.IsDurable));
        return footer.Count;
    }
}
