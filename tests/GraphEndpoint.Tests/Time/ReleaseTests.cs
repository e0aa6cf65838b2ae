using GraphEndpoint.Formats;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Storage;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Time;

/// <summary>Six releases of schema.org, loaded over one another.</summary>
public sealed class ReleaseTests : IDisposable
{
    /// <summary>As published with the files.</summary>
    private static readonly (string Name, long Statements, long Added, long Removed)[] Releases =
    [
        ("29.0", 17_199, 17_199, 0), ("29.1", 17_208, 29, 20), ("29.2", 17_239, 32, 1),
        ("29.3", 17_253, 16, 2), ("29.4", 17_823, 587, 17), ("30.0", 17_949, 152, 26),
    ];

    private readonly ScratchFolder scratch = new();
    private readonly Lazy<HashSet<Quad>[]> contents = new(() => Array.ConvertAll(Releases, release => Read(release.Name)));

    public void Dispose() => scratch.Dispose();

    [SharedFact]
    public void Each_comes_back_exactly_also_after_compact_and_backup()
    {
        using var store = Store.OpenOrCreate(scratch.PathOf("db"));
        store.Write(transaction => transaction.KeepHistory());
        Array.ForEach(Releases, release => Replace(store, release.Name));
        AssertHas(store, Releases.Length);

        store.Backup(scratch.PathOf("copy"));
        store.Compact();

        AssertHas(store, Releases.Length);
        using var copy = Store.Open(scratch.PathOf("copy"));
        AssertHas(copy, Releases.Length);
    }

    [SharedFact]
    public void A_power_cut_at_any_flush_of_the_last_load_loses_none()
    {
        var (disk, folder) = (new SimulatedDisk(), scratch.PathOf("db"));
        using var store = Store.OpenOrCreate(folder, new() { Disk = disk });
        store.Write(transaction => transaction.KeepHistory());
        Array.ForEach(Releases[..^1], release => Replace(store, release.Name));
        List<Dictionary<string, byte[]>> images = [];
        disk.Fails = (operation, _) =>
        {
            lock (images)
            {
                images.AddRange(operation is DiskOperation.Flush or DiskOperation.FlushFolder ? [CutPower()] : []);
            }

            return false;
        };

        Replace(store, Releases[^1].Name);

        var counts = images.Append(CutPower()).Select(Recover).ToList();
        Assert.Equal([5, 6], counts.Distinct());

        Dictionary<string, byte[]> CutPower() => disk.After(Crash.PowerCut, folder, new(1));
    }

    private static RdfSource SourceOf(string release) =>
        RdfSource.FromFile(Path.Combine(Folders.Shared, "data", "versions", $"schemaorg-{release}.ttl.gz"));

    private static void Replace(Store store, string release) => store.Load([SourceOf(release)], new() { Replace = true });

    private static HashSet<Quad> Read(string release)
    {
        using var plain = Store.CreateInMemory();
        plain.Load([SourceOf(release)]);
        return plain.Quads();
    }

    private int Recover(Dictionary<string, byte[]> files)
    {
        var folder = Directory.CreateDirectory(scratch.PathOf(Guid.NewGuid().ToString())).FullName;
        files.ToList().ForEach(file => File.WriteAllBytes(Path.Combine(folder, file.Key), file.Value));
        using var store = Store.Open(folder);
        using var snapshot = store.Acquire();
        AssertHas(store, (int)snapshot.History.Latest.Number);
        return (int)snapshot.History.Latest.Number;
    }

    private void AssertHas(Store store, int count)
    {
        store.Check();
        using var present = store.Acquire();
        foreach (var (index, (_, statements, added, removed)) in Releases.Take(count).Index())
        {
            using var version = store.Acquire(AsOf.Version(index + 1));
            Assert.True(contents.Value[index].SetEquals(version.Quads()));
            Assert.Equal((statements, added, removed), (version.Count, version.Version!.Added, version.Version.Removed));
            var diff = present.History.Diff(AsOf.Version(index), AsOf.Version(index + 1)).ToLookup(change => change.IsRemoval);
            Assert.Equal((added, removed), (diff[false].Count(), diff[true].Count()));
        }
    }
}
