using GraphEndpoint.Formats;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Storage;

public sealed class StoreTests : IDisposable
{
    private static readonly HashSet<Quad> First = Generate(1);
    private static readonly HashSet<Quad> Second = Generate(2);

    private readonly ScratchFolder _folder = new();
    private readonly Store _store;

    public StoreTests()
    {
        _store = Store.OpenOrCreate(Database);
        _store.Load([QuadGenerator.SourceOf(First)]);
    }

    private string Database => _folder.PathOf("db");

    private string[] FileNames => [.. Directory.GetFiles(Database).Select(path => Path.GetFileName(path)).Order()];

    public void Dispose()
    {
        _store.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Opening_a_missing_database_fails_and_creates_nothing()
    {
        var error = Assert.Throws<StorageException>(() => Store.Open(_folder.PathOf("missing")));

        Assert.Contains("missing: there is no database here", error.Message);
        Assert.False(Directory.Exists(_folder.PathOf("missing")));
    }

    [Fact]
    public void A_folder_that_holds_other_things_is_refused_and_left_alone()
    {
        Assert.Contains("such as 'db'", Assert.Throws<StorageException>(() => Store.OpenOrCreate(_folder.Root)).Message);
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void A_file_is_no_database()
    {
        var path = _folder.Write("data.ttl", "");

        Assert.StartsWith(path, Assert.Throws<StorageException>(() => Store.OpenOrCreate(path)).Message);
    }

    [Fact]
    public void A_syntax_error_leaves_the_database_as_it_was()
    {
        var before = FileNames;
        RdfSource[] sources = [QuadGenerator.SourceOf(Second), RdfSource.FromText("<urn:a> <urn:b> .", RdfFormat.NTriples)];

        Assert.Throws<SyntaxException>(() => _store.Load(sources, new() { MemoryLimit = 20_000, Replace = true }));

        Assert.Equal(before, FileNames);
        Assert.True(First.SetEquals(_store.Quads()));
    }

    [Fact]
    public void Cancelling_in_any_phase_leaves_the_database_as_it_was()
    {
        var before = FileNames;
        foreach (var phase in Enum.GetValues<LoadPhase>())
        {
            using var cancellation = new CancellationTokenSource();
            var options = new LoadOptions { Progress = new OnPhase(phase, cancellation.Cancel) };

            Assert.ThrowsAny<OperationCanceledException>(
                () => _store.Load([QuadGenerator.SourceOf(Second)], options, cancellation.Token));

            Assert.Equal(before, FileNames);
            Assert.True(First.SetEquals(_store.Quads()));
        }
    }

    [Fact]
    public void During_a_load_a_second_writer_is_refused_and_readers_see_the_old_state()
    {
        var messages = new List<string>();
        var meanwhile = new OnPhase(LoadPhase.Indexing, () =>
        {
            using var other = Store.OpenOrCreate(Database);
            Assert.True(First.SetEquals(other.Quads()));
            messages.Add(Assert.Throws<StorageException>(() => other.Load([])).Message);
        });

        _store.Load([QuadGenerator.SourceOf(Second)], new() { Progress = meanwhile });

        Assert.Contains("another writer is using the database", Assert.Single(messages));
    }

    [Fact]
    public void A_load_keeps_what_another_store_has_loaded_since_opening()
    {
        using (var other = Store.Open(Database))
        {
            other.Load([QuadGenerator.SourceOf(Second)]);
        }

        _store.Load([]);

        Assert.True(_store.Quads().SetEquals(First.Union(Second)));
    }

    [Fact]
    public void A_snapshot_outlives_loads_other_snapshots_and_the_store()
    {
        using var snapshot = _store.Acquire();
        var other = _store.Acquire();
        other.Dispose();
        other.Dispose();
        _store.Load([QuadGenerator.SourceOf(Second)], new() { Replace = true });
        _store.Dispose();

        Assert.True(First.SetEquals(snapshot.Quads()));
        Assert.Throws<ObjectDisposedException>(() => other.Count);
        Assert.Throws<ObjectDisposedException>(_store.Acquire);
    }

    [Fact]
    public void The_next_writer_removes_the_leftovers_of_a_crash_and_nothing_else()
    {
        foreach (var name in new[] { "000002.spool", "000002.tables", "000009.terms", "manifest.next", "my.terms" })
        {
            _folder.Write($"db/{name}", "half written");
        }

        _store.Load([QuadGenerator.SourceOf(First)]);

        Assert.Equal(["000001.terms", "000002.catalog", "000002.tables", "lock", "manifest", "my.terms"], FileNames);
    }

    [Fact]
    public void The_size_on_disk_is_that_of_the_files()
    {
        using var snapshot = _store.Acquire();

        Assert.Equal(new DirectoryInfo(Database).GetFiles().Sum(file => file.Length), snapshot.SizeOnDisk);
    }

    private static HashSet<Quad> Generate(int seed) =>
        [.. new QuadGenerator(new(seed), 300, 5, 3, useDefaultGraph: true).Next(500)];

    /// <summary>Acts once, when a phase begins.</summary>
    private sealed class OnPhase(LoadPhase phase, Action action) : IProgress<LoadProgress>
    {
        private bool _hasActed;

        public void Report(LoadProgress value)
        {
            if (value.Phase == phase && !_hasActed)
            {
                _hasActed = true;
                action();
            }
        }
    }
}
