using System.IO.Hashing;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.Storage.StoreChanges;

namespace GraphEndpoint.Tests.Storage;

/// <summary>A store on a simulated disk, with tables and a log, beside what it has acknowledged and what is still in doubt.</summary>
internal sealed class FaultRig : IDisposable
{
    /// <summary>More changes than this in one transaction are folded.</summary>
    public const int Threshold = 30;

    private readonly ScratchFolder scratch = new();
    private readonly Random random = new(1);
    private readonly HashSet<string> verified = [];
    private HashSet<Quad>[] possible = [[]];

    /// <summary>Those that are acknowledged, if history is kept.</summary>
    private HashSet<Quad>[] versions = [];

    public FaultRig(bool keepsHistory = false)
    {
        Store = Store.OpenOrCreate(Folder, Options);
        if (keepsHistory)
        {
            Store.Write(transaction => transaction.KeepHistory());
            versions = [[]];
        }

        Load(Numbered(0..50));
        Change(Numbered(0..2), Numbered(50..53));
    }

    public SimulatedDisk Disk { get; } = new();

    public Store Store { get; private set; }

    public string Folder => scratch.PathOf("db");

    public HashSet<Quad> Acknowledged => possible[0];

    private StoreOptions Options => new() { Disk = Disk, MergeThreshold = Threshold, History = new() { SmallFold = 45 } };

    public string PathOf(string name) => scratch.PathOf(name);

    public void Load(List<Quad> quads) => Do(() => Store.Load([QuadGenerator.SourceOf(quads)]), [.. Acknowledged, .. quads]);

    /// <summary>One transaction, with a set of changes for each list of insertions.</summary>
    public void Change(List<Quad> deletions, params List<Quad>[] insertions) => Do(
        () => Store.Write(transaction =>
        {
            foreach (var (index, some) in insertions.Index())
            {
                transaction.Change(index == 0 ? deletions : [], some);
            }
        }),
        [.. Acknowledged.Except(deletions), .. insertions.SelectMany(some => some)]);

    public void Clear() => Do(() => Store.Write(transaction => transaction.Clear(null)), []);

    public void Reopen()
    {
        Store.Dispose();
        Store = Store.Open(Folder, Options);

        // A write that failed may turn out to have been made, but only as a whole.
        var found = Store.Quads();
        Assert.Contains(possible, found.SetEquals);
        possible = [found, .. possible];
    }

    /// <summary>Notes what each kind of crash would leave now. The result checks that, and may run at any later time.</summary>
    public Action NoteCrashes(string moment)
    {
        var (expected, past) = (possible, versions);
        lock (random)
        {
            var images = Enum.GetValues<Crash>().Select(crash => (Crash: crash, Files: Disk.After(crash, Folder, random))).ToList();
            return () => images.ForEach(image => Verify(image.Files, expected, past, $"{image.Crash} {moment}"));
        }
    }

    public string Restore(Dictionary<string, byte[]> files)
    {
        var folder = Directory.CreateDirectory(PathOf(Guid.NewGuid().ToString())).FullName;
        foreach (var (name, bytes) in files)
        {
            File.WriteAllBytes(Path.Combine(folder, name), bytes);
        }

        return folder;
    }

    public void Dispose()
    {
        Store.Dispose();
        scratch.Dispose();
    }

    /// <summary>A write that failed may have left a version between those that are acknowledged.</summary>
    private static void CheckVersions(Store store, HashSet<Quad>[] acknowledged)
    {
        var number = 0;
        foreach (var expected in acknowledged)
        {
            while (!expected.SetEquals(QuadsOf(number++)))
            {
                Assert.True(number <= acknowledged.Length, "An acknowledged version is lost.");
            }
        }

        HashSet<Quad> QuadsOf(int version)
        {
            using var snapshot = store.Acquire(AsOf.Version(version));
            return snapshot.Quads();
        }
    }

    private void Do(Action write, HashSet<Quad> next)
    {
        possible = [.. possible, next];
        write();
        possible = [next];
        versions = versions is [] ? [] : [.. versions, next];
    }

    private void Verify(Dictionary<string, byte[]> files, HashSet<Quad>[] expected, HashSet<Quad>[] past, string moment)
    {
        // Many crashes leave the same files.
        var sums = files.Select(file => $"{file.Key} {XxHash3.HashToUInt64(file.Value)}").Order();
        if (!verified.Add(string.Join(' ', sums.Concat(expected.Select(quads => $"{quads.GetHashCode()}")))))
        {
            return;
        }

        var folder = Restore(files);
        var error = Record.Exception(() =>
        {
            using var store = Store.Open(folder, new() { Disk = new UnflushedDisk() });
            var found = store.Quads();
            Assert.True(expected.Any(found.SetEquals), "An acknowledged write is lost, or a partial one is seen.");
            CheckVersions(store, past);
            store.Insert(Numbered(9999));
            var report = store.Check();
            Assert.Equal(found.Count + 1, report.Statements);
            Assert.Equal(report.Files, Directory.GetFiles(folder).Count(path => Path.GetFileName(path) != "lock"));
        });
        Assert.True(error is null, $"{moment}: {error}");
    }
}
