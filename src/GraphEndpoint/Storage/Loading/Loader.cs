using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>A parallel external sort from documents to the files of the next generation. It changes no existing file.</summary>
internal sealed class Loader
{
    private readonly LoadContext _context;
    private readonly List<StoredFile> _files;
    private readonly List<SortedPart> _parts = [];
    private readonly HashSet<TermId> _emptiedGraphs = [];

    private Loader(LoadContext context)
    {
        _context = context;
        _files = [.. context.Previous.Manifest.FilesOf(FileKind.Terms)];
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
        var kept = before.Count - loader._emptiedGraphs.Sum(before.CountInGraph);
        var manifest = context.Previous.Manifest;
        var next = new Manifest(manifest.Generation + 1, manifest.NextBlankNodeScope + sources.Count, loader._files);
        return (next, new(read, total - kept, total));
    }

    private (StoredFile Runs, long StatementCount) ReadAndSort(IReadOnlyList<RdfSource> sources)
    {
        using var spool = new SpoolFile(_context.Folder.PathOf(_context.NameOf(FileKind.Spool)));
        var runs = Read(sources, spool);
        if (TermNumbering.Number(_context, runs) is { } segment)
        {
            _files.Add(segment);
        }

        using var file = _context.CreateFile(FileKind.Runs);
        var count = runs.Sum(run => (long)run.StatementCount);
        _context.Begin(LoadPhase.Sorting, count);
        _context.InParallel(runs.Count, () => new TableWriter(file), (index, writer) => Sort(runs[index], writer));
        return (file.Finish(count, durable: false), count);
    }

    private List<Run> Read(IReadOnlyList<RdfSource> sources, SpoolFile spool)
    {
        var sinks = Enumerable.Range(0, _context.Options.Threads).Select(_ => new RunSink(_context, spool)).ToList();
        try
        {
            var isLengthKnown = sources.All(source => source.Length is not null);
            _context.Begin(LoadPhase.Reading, isLengthKnown ? sources.Sum(source => source.Length) : null);
            var firstScope = _context.Previous.Manifest.NextBlankNodeScope;
            RdfReader.Read(sources, sinks, firstScope, _context.Advance, _context.Cancellation);
            _context.InParallel(sinks.Count, () => sinks, (index, all) => all[index].FinishRun());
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
        var parts = sorter.Sort(_context, writer);
        lock (_parts)
        {
            _parts.AddRange(parts);
            foreach (var graph in _context.Options.Replace ? sorter.Graphs : [])
            {
                _emptiedGraphs.Add(graph);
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
                _emptiedGraphs.Add(TermId.DefaultGraph);
            }
            else if (_context.Previous.Dictionary.Find(new(TermKey.Encode(source.Graph))) is { IsBound: true } graph)
            {
                _emptiedGraphs.Add(graph);
            }
        }
    }

    private (StoredFile Tables, RelationRecord[] Relations) WriteTables(StoredFile runs)
    {
        using var input = _context.Input = new MappedFile(_context.Folder.Root, runs);
        using var file = _context.CreateFile(FileKind.Tables);
        var relations = new RelationMerger(_context, input, _emptiedGraphs).Merge(_parts, file);
        _files.Add(file.Finish((long)relations.Length, _context.Folder.IsDurable));
        return (_files[^1], relations);
    }

    private long WriteCatalog(StoredFile tables, RelationRecord[] relations)
    {
        using var input = _context.Input = new MappedFile(_context.Folder.Root, tables);
        using var file = _context.CreateFile(FileKind.Catalog);
        var footer = new CatalogWriter(_context, input, relations, file).Write();
        _files.Add(file.Finish(footer, _context.Folder.IsDurable));
        return footer.Count;
    }
}
