using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.Storage.StoreChanges;

namespace GraphEndpoint.Tests.Storage;

public sealed class MergeTests : IDisposable
{
    private const int Threshold = 500;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly ScratchFolder folder = new();
    private readonly UnflushedDisk disk = new();
    private readonly ManualResetEventSlim isHeld = new();
    private readonly ManualResetEventSlim mayGoOn = new();
    private readonly Store store;

    public MergeTests()
    {
        store = Store.OpenOrCreate(folder.Root, new() { MergeThreshold = Threshold, Disk = disk });
        store.Load([QuadGenerator.SourceOf(Numbered(0..2000))]);
    }

    private long Size => new DirectoryInfo(folder.Root).GetFiles().Sum(file => file.Length);

    public void Dispose()
    {
        mayGoOn.Set();
        store.Dispose();
        folder.Dispose();
        isHeld.Dispose();
        mayGoOn.Dispose();
    }

    [Fact]
    public void A_merge_starts_by_itself_lets_commits_through_and_carries_them_over()
    {
        store.Insert(Numbered(2000..2500));
        Assert.False(store.Activity.IsMerging);
        StartHeldMerge(() => store.Delete(Numbered(0)));

        store.Insert(Numbered(3000..3460));
        store.Write(transaction => transaction.Change(Numbered(1999..2001), [Numbered(0)]));
        using var during = store.Acquire();
        AwaitMerge();

        HashSet<Quad> expected = [.. Numbered(0..1999), .. Numbered(2001..2500), .. Numbered(3000..3460)];
        Assert.Equal((1, 463), (store.Activity.Merges, store.Activity.UnmergedChanges));
        using var reopened = Store.Open(folder.Root);
        Assert.All([during.Quads(), store.Quads(), reopened.Quads()], quads => Assert.True(expected.SetEquals(quads)));
    }

    [Fact]
    public async Task Writers_wait_for_a_merge_that_falls_behind()
    {
        store.Insert(Numbered(2000..2500));
        StartHeldMerge(() => store.Insert(Numbered(2500..3000)));
        store.Insert(Numbered(3000));
        using var cancellation = new CancellationTokenSource();

        var impatient = store.WriteAsync(transaction => transaction.Clear(null), cancellation.Token);
        var patient = store.WriteAsync(transaction => transaction.Change([], [Numbered(3001)]));
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => impatient);
        Assert.False(patient.IsCompleted);
        mayGoOn.Set();
        Assert.Equal(new(1, 0), await patient);
        Assert.Equal(2, store.Activity.UnmergedChanges);
    }

    [Fact]
    public async Task A_failed_merge_is_reported_and_stops_writes_only_when_the_log_is_too_long()
    {
        var reported = new TaskCompletionSource<Exception>(TaskCreationOptions.RunContinuationsAsynchronously);
        store.MergeFailed += error => reported.TrySetResult(error);
        disk.OnFlush = name => _ = name.EndsWith(".tables", StringComparison.Ordinal) ? throw new IOException("full") : 0;
        store.Insert(Numbered(2000..2500));
        store.Insert(Numbered(2500..3000));

        Assert.EndsWith(".tables: cannot flush the file: full", (await reported.Task.WaitAsync(Patience)).Message);
        Assert.EndsWith("full", store.Activity.LastMergeError);
        store.Insert(Numbered(3000));
        Assert.Contains("until the log can be merged", Assert.Throws<StorageException>(() => store.Insert(Numbered(3001))).Message);

        disk.OnFlush = null;
        store.Insert(Numbered(3001));
        Assert.Null(store.Activity.LastMergeError);
        Assert.True(store.Quads().SetEquals(Numbered(0..3002)));
    }

    [Fact]
    public void A_fold_overtakes_a_merge()
    {
        store.Insert(Numbered(2000..2500));
        StartHeldMerge(() => store.Insert(Numbered(2500)));

        store.Delete(Numbered(0..600));
        AwaitMerge();

        Assert.Equal((0, null), (store.Activity.Merges, store.Activity.LastMergeError));
        Assert.True(store.Quads().SetEquals(Numbered(600..2501)));
        Assert.Equal(Size, store.Check().Bytes);
    }

    [Fact]
    public void Closing_cancels_a_merge_and_removes_its_files()
    {
        store.Insert(Numbered(2000..2500));
        var files = Directory.GetFiles(folder.Root).Order().ToList();
        StartHeldMerge(() => store.Insert(Numbered(2500)));

        var closing = new Thread(store.Dispose);
        closing.Start();
        Assert.True(SpinWait.SpinUntil(() => closing.ThreadState == ThreadState.WaitSleepJoin, Patience));
        mayGoOn.Set();
        closing.Join();

        Assert.Equal(files, Directory.GetFiles(folder.Root).Order());
        Assert.Throws<ObjectDisposedException>(() => store.Insert(Numbered(0)));
    }

    [Fact]
    public void Replacing_data_for_ever_keeps_the_segments_few_and_the_size_level()
    {
        var size = Size;
        for (var start = 0; start < 6000; start += 100)
        {
            store.Write(transaction => transaction.Change(Numbered(start..(start + 100)), Numbered((start + 2000)..(start + 2100))));
            store.Merge();

            Assert.InRange(Directory.GetFiles(folder.Root, "*.terms").Length, 1, 3);
            Assert.InRange(Size, 0, (2 * size) + 20_000);
        }
    }

    [Fact]
    public void Loads_do_not_pile_segments_up()
    {
        for (var start = 2000; start < 3000; start += 50)
        {
            store.Load([QuadGenerator.SourceOf(Numbered(start..(start + 50)))]);

            Assert.InRange(Directory.GetFiles(folder.Root, "*.terms").Length, 1, 8);
        }

        Assert.True(store.Quads().SetEquals(Numbered(0..3000)));
    }

    [Fact]
    public void Clearing_a_large_graph_gives_its_space_back_at_once()
    {
        Assert.Equal(new(0, 2000), store.Write(transaction => transaction.Clear(null)));

        Assert.InRange(Size, 0, 1000);
    }

    private void StartHeldMerge(Action commit)
    {
        disk.OnFlush = name =>
        {
            if (name.EndsWith(".tables", StringComparison.Ordinal) && !isHeld.IsSet)
            {
                isHeld.Set();
                mayGoOn.Wait();
            }
        };
        commit();
        Assert.True(isHeld.Wait(Patience));
    }

    private void AwaitMerge()
    {
        mayGoOn.Set();
        Assert.True(SpinWait.SpinUntil(() => !store.Activity.IsMerging, Patience));
    }
}
