using GraphEndpoint.Formats;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Storage;

public sealed class StoreTests : IDisposable
{
    private static readonly HashSet<Quad> First = Generate(1);
    private static readonly HashSet<Quad> Second = Generate(2);

    private readonly ScratchFolder folder = new();
    private readonly Store store;

    public StoreTests()
    {
        store = Store.OpenOrCreate(Database);
        store.Load([QuadGenerator.SourceOf(First)]);
    }

    private string Database => folder.PathOf("db");

    private string[] FileNames => [.. Directory.GetFiles(Database).Select(path => Path.GetFileName(path)).Order()];

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Opening_a_missing_database_fails_and_creates_nothing()
    {
        var error = Assert.Throws<StorageException>(() => Store.Open(folder.PathOf("missing")));

        Assert.Contains("missing: there is no database here", error.Message);
        Assert.False(Directory.Exists(folder.PathOf("missing")));
    }

    [Fact]
    public void A_folder_that_holds_other_things_is_refused_and_left_alone()
    {
        Assert.Contains("such as 'db'", Assert.Throws<StorageException>(() => Store.OpenOrCreate(folder.Root)).Message);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_file_is_no_database()
    {
        var path = folder.Write("data.ttl", "");

        Assert.StartsWith(path, Assert.Throws<StorageException>(() => Store.OpenOrCreate(path)).Message);
    }

    [Fact]
    public void A_syntax_error_leaves_the_database_as_it_was()
    {
        var before = FileNames;
        RdfSource[] sources = [QuadGenerator.SourceOf(Second), RdfSource.FromText("<urn:a> <urn:b> .", RdfFormat.NTriples)];

        Assert.Throws<SyntaxException>(() => store.Load(sources, new() { MemoryLimit = 20_000, Replace = true }));

        Assert.Equal(before, FileNames);
        Assert.True(First.SetEquals(store.Quads()));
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
                () => store.Load([QuadGenerator.SourceOf(Second)], options, cancellation.Token));

            Assert.Equal(before, FileNames);
            Assert.True(First.SetEquals(store.Quads()));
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

        store.Load([QuadGenerator.SourceOf(Second)], new() { Progress = meanwhile });

        Assert.Contains("another writer is using the database", Assert.Single(messages));
    }

    [Fact]
    public void A_load_keeps_what_another_store_has_loaded_since_opening()
    {
        using var other = Store.Open(Database);
        store.Load([QuadGenerator.SourceOf(Second)]);
        store.Dispose();

        other.Load([]);

        Assert.True(other.Quads().SetEquals(First.Union(Second)));
    }

    [Fact]
    public void A_snapshot_outlives_loads_other_snapshots_and_the_store()
    {
        using var snapshot = store.Acquire();
        var other = store.Acquire();
        other.Dispose();
        other.Dispose();
        store.Load([QuadGenerator.SourceOf(Second)], new() { Replace = true });
        store.Dispose();

        Assert.True(First.SetEquals(snapshot.Quads()));
        Assert.Throws<ObjectDisposedException>(() => other.Count);
        Assert.Throws<ObjectDisposedException>(store.Acquire);
    }

    [Fact]
    public void The_next_writer_removes_the_leftovers_of_a_crash_and_nothing_else()
    {
        foreach (var name in new[] { "000002.spool", "000002.tables", "000009.terms", "000003.log", "manifest.next", "my.terms" })
        {
            folder.Write($"db/{name}", "half written");
        }

        store.Dispose();
        using var next = Store.Open(Database);
        next.HoldWriteLock();

        Assert.Equal(["000001.catalog", "000001.tables", "000001.terms", "lock", "manifest", "my.terms"], FileNames);
    }

    [Fact]
    public void The_size_on_disk_is_that_of_the_files()
    {
        using var snapshot = store.Acquire();

        Assert.Equal(new DirectoryInfo(Database).GetFiles().Sum(file => file.Length), snapshot.SizeOnDisk);
    }

    private static HashSet<Quad> Generate(int seed) =>
        [.. new QuadGenerator(new(seed), 300, 5, 3, useDefaultGraph: true).Next(500)];

    /// <summary>Acts once, when a phase begins.</summary>
    private sealed class OnPhase(LoadPhase phase, Action action) : IProgress<LoadProgress>
    {
        private bool hasActed;

        public void Report(LoadProgress value)
        {
            if (value.Phase == phase && !hasActed)
            {
                hasActed = true;
                action();
            }
        }
    }
}
