using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.Storage.StoreChanges;

namespace GraphEndpoint.Tests.Storage;

public sealed class ConcurrencyTests : IDisposable
{
    private const int Window = 12;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly ScratchFolder folder = new();
    private readonly UnflushedDisk disk = new();
    private readonly SemaphoreSlim flushBegun = new(0);
    private readonly ManualResetEventSlim flushMayEnd = new();
    private readonly Store store;

    public ConcurrencyTests()
    {
        store = Store.OpenOrCreate(Database, new() { MergeThreshold = 100, Disk = disk });
        store.Insert(Numbered(0..Window));
    }

    private string Database => folder.PathOf("db");

    public void Dispose()
    {
        flushMayEnd.Set();
        store.Dispose();
        folder.Dispose();
        flushBegun.Dispose();
        flushMayEnd.Dispose();
    }

    [Fact]
    public async Task Writers_that_come_during_a_flush_share_the_next_and_nobody_hears_of_them_before()
    {
        var before = store.Activity;
        var first = await StartHeldCommit(() => { });

        // These run on this very thread, which none of them holds up.
        var others = Numbered(101..121).ConvertAll(quad => store.WriteAsync(transaction => transaction.Change([], [quad])));
        var idle = store.WriteAsync(transaction => transaction.Change([], Numbered(100..121)));

        Assert.DoesNotContain([first, idle, .. others], write => write.IsCompleted);
        Assert.Equal(Window, store.Quads().Count);
        flushMayEnd.Set();
        Assert.All(await Task.WhenAll([first, .. others]), report => Assert.Equal(new(1, 0), report));
        Assert.Equal(new(0, 0), await idle);
        Assert.Equal((before.Commits + 21, before.Flushes + 2), (store.Activity.Commits, store.Activity.Flushes));
        Assert.Equal(Window + 21, store.Quads().Count);
    }

    [Fact]
    public async Task A_failed_flush_fails_every_transaction_that_has_seen_its_changes()
    {
        var first = await StartHeldCommit(() => throw new IOException("broken"));
        var idle = store.WriteAsync(transaction => transaction.Change([], [Numbered(100)]));
        var later = store.WriteAsync(transaction => transaction.Change([], [Numbered(101)]));
        disk.OnFlush = null;
        flushMayEnd.Set();

        foreach (var write in new[] { first, idle, later })
        {
            await Assert.ThrowsAsync<StorageException>(() => write);
        }

        Assert.Equal(new(2, 0), store.Insert(Numbered(100..102)));
    }

    [Fact]
    public async Task A_writer_that_waits_for_its_turn_holds_no_thread_and_can_be_cancelled()
    {
        var slow = OnThread(() => store.Write(_ =>
        {
            flushBegun.Release();
            flushMayEnd.Wait();
        }));
        Assert.True(await flushBegun.WaitAsync(Patience));
        using var cancellation = new CancellationTokenSource();

        var waiting = store.WriteAsync(transaction => transaction.Clear(null), cancellation.Token);
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        flushMayEnd.Set();
        await slow;
        Assert.Equal(Window, store.Quads().Count);
    }

    /// <summary>Each commit reads a window of numbers and moves it on by one, so every committed state is one whole window.</summary>
    [Fact]
    public async Task Readers_other_openings_and_backups_see_only_committed_states_and_every_acknowledged_one()
    {
        const int Writers = 4, CommitsEach = 250;
        var (acknowledged, backups) = (0, 0);
        var writing = Task.WhenAll(Enumerable.Range(0, Writers).Select(_ => OnThread(() =>
        {
            for (var commit = 1; commit <= CommitsEach; commit++)
            {
                store.Write(transaction => MoveWindow(transaction, isFolded: commit % 100 == 0));
                Interlocked.Increment(ref acknowledged);
            }
        })));

        await Task.WhenAll(writing, Watch(store.Quads), Watch(() => Read(Database)), Watch(BackUp));

        Assert.Equal(Writers * CommitsEach, StartOf(Read(Database)));
        Assert.True(store.Activity is { Merges: > 0, LastMergeError: null }, store.Activity.ToString());

        Task Watch(Func<HashSet<Quad>> read) => OnThread(() =>
        {
            do
            {
                var least = Volatile.Read(ref acknowledged);
                Assert.InRange(StartOf(read()), least, Writers * CommitsEach);
            }
            while (!writing.IsCompleted);
        });

        HashSet<Quad> BackUp()
        {
            var target = folder.PathOf($"backup{backups++}");
            using var reader = Store.Open(Database, new() { Disk = new UnflushedDisk() });
            reader.Backup(target);
            return Read(target);
        }
    }

    private static Task OnThread(Action action) =>
        Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static HashSet<Quad> Read(string database)
    {
        using var reader = Store.Open(database);
        Assert.Equal(Window, reader.Check().Statements);
        return reader.Quads();
    }

    private static int StartOf(HashSet<Quad> quads)
    {
        var start = quads.Min(quad => int.Parse(((Literal)quad.Object).LexicalForm["value ".Length..], provider: null));
        Assert.True(quads.SetEquals(Numbered(start..(start + Window))));
        return start;
    }

    private static void MoveWindow(Transaction transaction, bool isFolded)
    {
        using var snapshot = transaction.Acquire();
        var start = StartOf(snapshot.Quads());
        transaction.Change(isFolded ? Enumerable.Repeat(Numbered(start), 200) : [Numbered(start)], []);
        transaction.Change([], [Numbered(start + Window)]);
    }

    private async Task<Task<CommitReport>> StartHeldCommit(Action endFlush)
    {
        disk.OnFlush = _ =>
        {
            flushBegun.Release();
            flushMayEnd.Wait();
            endFlush();
        };
        var commit = Task.Factory.StartNew(
            () => store.Insert(Numbered(100)), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Assert.True(await flushBegun.WaitAsync(Patience));
        return commit;
    }
}
