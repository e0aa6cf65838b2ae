using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Storage.Spatial;
using static GraphEndpoint.Tests.Storage.StoreChanges;

namespace GraphEndpoint.Tests.Storage;

/// <summary>Crashes and failures at every operation on a file: no acknowledged write is lost, and no partial one is seen.</summary>
public sealed class FaultTests
{
    private const string HistoryMark = ", with history";

    private static readonly Dictionary<string, (Action<FaultRig>? Before, Action<FaultRig> Work)> Scenarios = new()
    {
        ["commit"] = (null, Commit),
        ["commit that starts a log"] = (rig => rig.Store.Compact(), Commit),
        ["commit after opening"] = (rig => rig.Reopen(), Commit),
        ["commit after a failed flush"] = (FailOneFlush, Commit),
        ["fold"] = (null, rig => rig.Change(Numbered(10..15), Numbered(100..140))),
        ["two folds and a record"] = (null, rig => rig.Change(Numbered(5..45), Numbered(60..62), Numbered(100..140), Numbered(70..72))),
        ["clear"] = (null, rig => rig.Clear()),
        ["load"] = (null, rig => rig.Load(Numbered(100..140))),
        ["load of geometries"] = (null, rig => rig.Load(new Random(1).NextQuads(40))),
        ["merge"] = (null, rig => rig.Store.Merge()),
        ["merge during a commit"] = (null, MergeDuringCommit),
        ["compact"] = (null, rig => rig.Store.Compact()),
    };

    private static readonly string[] WithHistory =
        ["commit", "commit after a failed flush", "fold", "two folds and a record", "clear", "merge during a commit", "compact"];

    public static TheoryData<string> Names => [.. Scenarios.Keys, .. WithHistory.Select(name => name + HistoryMark)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_crash_at_any_moment_leaves_a_committed_state(string scenario)
    {
        using var rig = Prepare(scenario);
        var checks = new List<Action>();
        rig.Disk.Fails = (operation, name) =>
        {
            lock (checks)
            {
                checks.Add(rig.NoteCrashes($"before {operation} of {name}"));
            }

            return false;
        };

        ScenarioOf(scenario).Work(rig);

        Assert.True(checks.Count >= 3);
        checks.Add(rig.NoteCrashes("at the end"));
        checks.ForEach(check => check());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_failure_of_any_operation_changes_nothing_and_is_got_over(string scenario) =>
        FailEachInTurn(scenario, (_, count, first) => count == first);

    [Theory]
    [MemberData(nameof(Names))]
    public void A_disk_that_fills_up_at_any_moment_refuses_writes_until_it_has_room(string scenario) =>
        FailEachInTurn(scenario, (operation, count, first) => count >= first && operation != DiskOperation.Delete);

    [Fact]
    public void After_a_failed_flush_writes_are_refused_until_there_is_a_new_log()
    {
        using var rig = new FaultRig();
        var log = Directory.GetFiles(rig.Folder, "*.log").Single();
        rig.Disk.Fails = (operation, _) => operation == DiskOperation.Flush;

        Assert.Equal($"{log}: cannot flush the file: No space left on device", Assert.Throws<StorageException>(() => Commit(rig)).Message);
        Assert.Contains("writes are refused until", Assert.Throws<StorageException>(() => Commit(rig)).Message);
        Assert.Throws<StorageException>(() => rig.Store.Write(_ => { }));
        rig.Disk.Fails = (_, _) => false;
        Commit(rig);

        Assert.NotEqual(log, Directory.GetFiles(rig.Folder, "*.log").Single());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void What_a_killed_writer_left_unflushed_is_made_durable_before_it_is_relied_on(bool isFolded)
    {
        using var rig = new FaultRig();
        var quads = Numbered(isFolded ? 100..140 : 100..101);
        var isDead = false;
        rig.Disk.Fails = (operation, _) =>
        {
            // From its last flush on, the writer does nothing more to the files.
            var isLastFlush = isFolded
                ? operation == DiskOperation.FlushFolder && !File.Exists(rig.PathOf("db/manifest.next"))
                : operation == DiskOperation.Flush;
            return (isDead |= isLastFlush) ? throw new IOException() : false;
        };
        Assert.Throws<StorageException>(() => rig.Change([], quads));
        rig.Reopen();
        rig.Disk.Fails = (_, _) => false;

        Assert.Equal(new(0, 0), rig.Store.Insert(quads));

        using var restored = Store.Open(rig.Restore(rig.Disk.After(Crash.PowerCut, rig.Folder, new(1))));
        Assert.True(restored.Quads().IsSupersetOf(quads));
    }

    [Fact]
    public void A_backup_is_whole_or_no_database_whenever_it_fails()
    {
        using var rig = new FaultRig();
        for (var (first, hasFailed) = (0, true); hasFailed; first++)
        {
            var (target, count) = (rig.PathOf($"backup{first}"), 0);
            rig.Disk.Fails = (_, _) => count++ == first;
            var error = Record.Exception(() => rig.Store.Backup(target));
            hasFailed = count > first;
            if (error is null)
            {
                using var copy = Store.Open(rig.Restore(rig.Disk.After(Crash.PowerCut, target, new(1))));
                Assert.True(rig.Acknowledged.SetEquals(copy.Quads()));
            }
            else
            {
                Assert.IsType<StorageException>(error);
                Assert.All(Directory.GetFiles(target), path => Assert.Equal("lock", Path.GetFileName(path)));
            }
        }
    }

    private static void FailEachInTurn(string scenario, Func<DiskOperation, int, int, bool> fails)
    {
        var refusals = 0;
        for (var (first, isReached) = (0, true); isReached; first++)
        {
            using var rig = Prepare(scenario);
            var count = -1;
            rig.Disk.Fails = (operation, _) => fails(operation, Interlocked.Increment(ref count), first);
            var error = Record.Exception(() => ScenarioOf(scenario).Work(rig));
            isReached = count >= first;
            Assert.True(error is null or StorageException, $"Operation {first}: {error}");
            Assert.True(error?.Message.Contains("No space left on device") != false, error?.Message);
            Assert.True(rig.Acknowledged.SetEquals(rig.Store.Quads()), $"Operation {first}");
            refusals += error is null ? 0 : 1;
            rig.NoteCrashes($"after operation {first} failed")();

            rig.Disk.Fails = (_, _) => false;
            rig.Change([], Numbered(200..202));
            rig.NoteCrashes($"after getting over operation {first}")();
        }

        Assert.True(refusals >= 2);
    }

    private static (Action<FaultRig>? Before, Action<FaultRig> Work) ScenarioOf(string name) => Scenarios[name.Replace(HistoryMark, "")];

    private static FaultRig Prepare(string scenario)
    {
        var rig = new FaultRig(keepsHistory: scenario.EndsWith(HistoryMark, StringComparison.Ordinal));
        ScenarioOf(scenario).Before?.Invoke(rig);
        return rig;
    }

    /// <summary>Long enough to lie in several sectors.</summary>
    private static void Commit(FaultRig rig) => rig.Change(Numbered(2..4), [Numbered(60), Numbered(61, new string('p', 1200))]);

    private static void FailOneFlush(FaultRig rig)
    {
        rig.Disk.Fails = (operation, _) => operation is DiskOperation.Flush or DiskOperation.Truncate;
        Assert.Throws<StorageException>(() => rig.Change([], Numbered(80..83)));
        rig.Disk.Fails = (_, _) => false;
    }

    private static void MergeDuringCommit(FaultRig rig)
    {
        var fails = rig.Disk.Fails;
        rig.Disk.Fails = (operation, name) =>
        {
            if (operation == DiskOperation.Open && name.EndsWith(".catalog", StringComparison.Ordinal))
            {
                rig.Change(Numbered(49..52), [Numbered(0), Numbered(90)]);
            }

            return fails(operation, name);
        };
        rig.Store.Merge();
    }
}
