using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>The mapped files of one manifest, shared by the store and its snapshots until the last lets go.</summary>
internal sealed unsafe class Generation
{
    private readonly List<MappedFile> _files = [];
    private readonly MappedFile? _tables;
    private readonly MappedFile? _catalog;
    private readonly Relation?[] _relations;
    private int _users = 1;

    public Generation(string folder, Manifest manifest)
    {
        Manifest = manifest;
        try
        {
            Dictionary = new(Map(folder, FileKind.Terms));
            _tables = Map(folder, FileKind.Tables).SingleOrDefault();
            _catalog = Map(folder, FileKind.Catalog).SingleOrDefault();
            Footer = _catalog?.ReadFooter<CatalogFooter>() ?? default;
            _relations = new Relation?[Footer.RelationCount];
        }
        catch
        {
            Release();
            throw;
        }
    }

    public Manifest Manifest { get; }

    public TermDictionary Dictionary { get; }

    public CatalogFooter Footer { get; }

    public Table SubjectPredicates => field ??= new(_catalog, Footer.SubjectPredicates);

    public Table ObjectPredicates => field ??= new(_catalog, Footer.ObjectPredicates);

    public Table GraphPredicates => field ??= new(_catalog, Footer.GraphPredicates);

    public Table Graphs => field ??= new(_catalog, Footer.Graphs);

    /// <summary>Maps the files of the folder's current manifest, without a lock.</summary>
    public static Generation OpenLatest(DatabaseFolder folder)
    {
        while (true)
        {
            var manifest = folder.ReadManifest();
            try
            {
                return new(folder.Root, manifest);
            }
            catch (FileNotFoundException error)
            {
                // A writer may just have replaced the manifest and removed the old files.
                if (folder.ReadManifest().Generation == manifest.Generation)
                {
                    throw new StorageException($"{error.FileName}: the database is damaged: this file is missing", error);
                }
            }
        }
    }

    public Relation RelationAt(int index)
    {
        if (_relations[index] is null)
        {
            Interlocked.CompareExchange(ref _relations[index], new(_tables!, *RecordAt(index)), null);
        }

        return _relations[index]!;
    }

    public Relation? FindRelation(TermId predicate)
    {
        var (low, high) = (0, _relations.Length - 1);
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

    public void Evict() => _files.ForEach(file => file.Evict());

    /// <summary>Adds a user. The caller must be one, or otherwise know that one remains.</summary>
    public void Retain() => Interlocked.Increment(ref _users);

    public void Release()
    {
        if (Interlocked.Decrement(ref _users) == 0)
        {
            _files.ForEach(file => file.Dispose());
        }
    }

    private RelationRecord* RecordAt(long index) =>
        (RelationRecord*)_catalog!.Read(Footer.Relations + (index * sizeof(RelationRecord)), sizeof(RelationRecord));

    private List<MappedFile> Map(string folder, FileKind kind)
    {
        var first = _files.Count;
        foreach (var file in Manifest.FilesOf(kind))
        {
            _files.Add(new(folder, file));
        }

        return _files[first..];
    }
}
