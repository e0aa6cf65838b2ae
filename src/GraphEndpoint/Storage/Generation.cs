using GraphEndpoint.Storage.Bundles;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.History;
using GraphEndpoint.Storage.Periods;
using GraphEndpoint.Storage.Statistics;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>The mapped files of one manifest, shared by the store and its snapshots until the last lets go.</summary>
internal sealed unsafe class Generation
{
    private readonly List<MappedFile> files = [];
    private readonly List<Generation> sealedEpochs = [];
    private readonly MappedFile? tables;
    private readonly MappedFile? catalog;
    private readonly Relation?[] relations;
    private int users = 1;

    public Generation(DatabaseFolder folder, Manifest manifest)
    {
        try
        {
            Dictionary = new(Map(folder, manifest, FileKind.Terms));
            tables = Map(folder, manifest, FileKind.Tables).SingleOrDefault();
            catalog = Map(folder, manifest, FileKind.Catalog).SingleOrDefault();
            Map(folder, manifest, FileKind.RTree);
            Footer = catalog?.ReadFooter<CatalogFooter>() ?? default;
            relations = new Relation?[Footer.RelationCount];
            var keys = Map(folder, manifest, FileKind.Keys).SingleOrDefault();
            History = Map(folder, manifest, FileKind.History).SingleOrDefault() is { } history ? new(history, keys) : null;
            Past = new(new(manifest, this));

            // They are mapped now, since a writer that forgets them removes their files.
            foreach (var epoch in manifest.Sealed)
            {
                sealedEpochs.Add(new(folder, Manifest.Empty with { Files = epoch }));
            }
        }
        catch
        {
            Release();
            throw;
        }
    }

    public IReadOnlyList<MappedFile> Files => files;

    public TermDictionary Dictionary { get; }

    public CatalogFooter Footer { get; }

    public DataStatistics Statistics { get; } = new();

    public StoredPeriodTrees PeriodTrees { get; } = new();

    public BundleStatistics Bundles => field ??= new(this);

    /// <summary>Null unless the database keeps its history.</summary>
    public EpochFile? History { get; }

    public PastStates Past { get; }

    public ValidStates Valid { get; } = new();

    /// <summary>The generations of the earlier epochs, oldest first.</summary>
    public IReadOnlyList<Generation> Sealed => sealedEpochs;

    public Table SubjectPredicates => field ??= new(catalog, Footer.SubjectPredicates);

    public Table ObjectPredicates => field ??= new(catalog, Footer.ObjectPredicates);

    public Table GraphPredicates => field ??= new(catalog, Footer.GraphPredicates);

    public Table Graphs => field ??= new(catalog, Footer.Graphs);

    public Relation RelationAt(int index)
    {
        if (relations[index] is null)
        {
            Interlocked.CompareExchange(ref relations[index], new(new(tables, *RecordAt(index))), null);
        }

        return relations[index]!;
    }

    public Relation? FindRelation(TermId predicate)
    {
        var (low, high) = (0, relations.Length - 1);
        while (low <= high)
        {
            var middle = low + ((high - low) / 2);
            var found = RecordAt(middle)->Predicate;
            if (found == predicate)
            {
                return RelationAt(middle);
            }

            (low, high) = found < predicate ? (middle + 1, high) : (low, middle - 1);
        }

        return null;
    }

    public IEnumerable<MappedFile> FilesOf(FileKind kind) => files.Where(file => StoredFile.KindOf(file.Stored.Name) == kind);

    public void Evict() => files.ForEach(file => file.Evict());

    /// <summary>Adds a user. The caller must be one, or otherwise know that one remains.</summary>
    public void Retain() => Interlocked.Increment(ref users);

    public void Release()
    {
        if (Interlocked.Decrement(ref users) == 0)
        {
            files.ForEach(file => file.Dispose());
            Valid.Dispose();
            sealedEpochs.ForEach(epoch => epoch.Release());
        }
    }

    private RelationRecord* RecordAt(long index) =>
        (RelationRecord*)catalog!.Read(Footer.Relations + (index * sizeof(RelationRecord)), sizeof(RelationRecord));

    private List<MappedFile> Map(DatabaseFolder folder, Manifest manifest, FileKind kind)
    {
        var first = files.Count;
        foreach (var file in manifest.FilesOf(kind))
        {
            files.Add(folder.Map(file));
        }

        return files[first..];
    }
}
