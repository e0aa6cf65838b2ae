using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Terms.Geometries;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.Storage.Spatial.GeometryData;

namespace GraphEndpoint.Tests.Storage.Spatial;

public sealed class SpatialIndexTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_snapshot_of_a_random_history_sees_exactly_its_own_geometries(int seed)
    {
        var random = new Random(seed);
        using var folder = new ScratchFolder();
        var options = new StoreOptions { Disk = new UnflushedDisk(), MergeThreshold = 150 };
        var store = Store.OpenOrCreate(folder.Root, options);
        List<Snapshot> held = [];
        for (var step = 0; step < 50; step++)
        {
            if (random.Next(10) == 0)
            {
                store.Dispose();
                store = Store.Open(folder.Root, options);
            }

            Change(store, random);
            held.Add(store.Acquire());

            // Snapshots are first searched in any order, so some find that later terms are indexed already.
            while (held.Count > 0 && (random.Next(3) == 0 || step == 49))
            {
                using var snapshot = held[random.Next(held.Count)];
                held.Remove(snapshot);
                AssertIndexed(snapshot, random);
            }
        }

        store.Check();
        store.Dispose();
    }

    [Fact]
    public void Commits_extend_a_few_small_trees_and_leave_the_large_ones_alone()
    {
        using var store = Store.CreateTemporary();
        store.Insert(Enumerable.Range(0, 1000).Select(number => WithWkt(number, $"POINT(0.{number} 1)")));
        using var first = store.Acquire();
        var large = Assert.Single(first.Geometries.Trees);
        for (var number = 0; number < 200; number++)
        {
            store.Insert(WithWkt(number, $"POINT(1.{number} 2)"));
            using var snapshot = store.Acquire();
            Assert.Equal(1001 + number, snapshot.Geometries.Count);
            Assert.Same(large, snapshot.Geometries.Trees[0]);
            Assert.InRange(snapshot.Geometries.Trees.Length, 2, 9);
        }
    }

    [Fact]
    public void A_small_memory_limit_gives_several_trees()
    {
        var random = new Random(1);
        using var store = Store.CreateTemporary();
        store.Load([QuadGenerator.SourceOf(random.NextQuads(6000))], new() { MemoryLimit = 300_000, Threads = 2 });
        using var snapshot = store.Acquire();

        Assert.True(snapshot.Geometries.Trees.Length > 10);
        AssertIndexed(snapshot, random);
        store.Check();
    }

    [Fact]
    public void A_shape_is_kept_across_commits()
    {
        using var store = Store.CreateTemporary();
        var quad = WithWkt(1, "LINESTRING(0 0, 1 1)");
        store.Insert(quad);
        using var before = store.Acquire();
        store.Insert(WithWkt(2, "POINT(1 1)"));
        using var after = store.Acquire();

        Assert.NotNull(before.Geometries.ShapeOf(before.IdOf(quad.Object)));
        Assert.Same(before.Geometries.ShapeOf(before.IdOf(quad.Object)), after.Geometries.ShapeOf(after.IdOf(quad.Object)));
    }

    [Fact]
    public void A_full_cache_keeps_the_shapes_that_are_used()
    {
        var shape = Shape.OfPoint(1, 2);
        var cache = new ShapeCache(10 * shape.SizeInBytes);
        var ids = Enumerable.Range(0, 100).Select(BruteForce.IdOf).ToList();
        foreach (var id in ids)
        {
            cache.Add(id, shape);
            Assert.Same(shape, cache.Find(ids[0]));
        }

        Assert.InRange(ids.Count(id => cache.Find(id) is not null), 2, 10);
    }

    private static void Change(Store store, Random random)
    {
        switch (random.Next(14))
        {
            case 0:
                store.Merge();
                break;
            case 1:
                store.Compact();
                break;
            case 2:
                store.Load([QuadGenerator.SourceOf(random.NextQuads(160))]);
                break;
            case 3:
                store.Delete(store.Quads().Where(_ => random.Next(3) == 0));
                break;
            case 4:
                Assert.Throws<InvalidOperationException>(() => store.Write(transaction =>
                {
                    transaction.Change([], random.NextQuads(5));
                    using var own = transaction.Acquire();
                    AssertIndexed(own, random);
                    throw new InvalidOperationException();
                }));
                break;
            default:
                store.Insert(random.NextQuads(1 + random.Next(12)));
                break;
        }
    }
}
