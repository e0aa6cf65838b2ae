using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Storage;

public sealed class StoreModelTests
{
    [Theory]
    [InlineData(3, 5, 2, 0, 1 << 30)]
    [InlineData(12, 3, 3, 2, 1)]
    [InlineData(300, 20, 4, 3, 1)]
    [InlineData(5000, 900, 3, 0, 1 << 30)]
    [InlineData(5000, 300, 3, 4, 100_000)]
    [InlineData(2500, 2, 2, 700, 1 << 30)]
    [InlineData(1500, 200, 400, 30, 300_000)]
    public void Repeated_loads_agree_with_a_set_of_statements(int count, int nodes, int predicates, int graphs, int memoryLimit)
    {
        var random = new Random(count + nodes);
        using var store = Store.CreateTemporary();
        var model = new HashSet<Quad>();
        for (var load = 0; load < 3; load++)
        {
            var quads = new QuadGenerator(random, nodes * (load + 1), predicates, graphs, useDefaultGraph: load > 0).Next(count);
            var before = model.Count;
            model.UnionWith(quads);

            var sources = quads.Chunk((count / 2) + 1).Select(QuadGenerator.SourceOf).ToArray();
            var report = store.Load(sources, new() { MemoryLimit = memoryLimit, Threads = load + 1 });

            Assert.Equal(new(count, model.Count - before, model.Count), report);
            using var snapshot = store.Acquire();
            new ModelCheck(snapshot, model, random).Run();
        }
    }

    [Fact]
    public void Replacing_and_reopening_agree_with_a_set_of_statements()
    {
        var random = new Random(7);
        using var folder = new ScratchFolder();
        var model = new HashSet<Quad>();
        for (var load = 0; load < 20; load++)
        {
            var quads = new QuadGenerator(random, 30, 8, random.Next(6), useDefaultGraph: true).Next(load % 3 * load % 7 * 40);
            var target = random.Next(3) == 0 ? null : QuadGenerator.Name("graph", random.Next(7));
            var placed = quads.Select(quad => quad with { Graph = quad.Graph ?? target }).ToList();
            var replace = random.Next(2) == 0;
            model.RemoveWhere(old => replace && (old.Graph == target || placed.Any(quad => quad.Graph == old.Graph)));
            var kept = model.Count;
            model.UnionWith(placed);

            using var store = Store.OpenOrCreate(folder.Root);
            var report = store.Load([QuadGenerator.SourceOf(quads) with { Graph = target }], new() { Replace = replace });

            Assert.Equal(new(quads.Count, model.Count - kept, model.Count), report);
            using var snapshot = store.Acquire();
            new ModelCheck(snapshot, model, random).Run();
        }
    }

    [Fact]
    public void A_new_database_is_empty()
    {
        using var store = Store.CreateTemporary();
        using var snapshot = store.Acquire();

        new ModelCheck(snapshot, [], new(1)).Run();
        Assert.Equal(TermId.Unbound, snapshot.IdOf(new Literal("absent")));
    }
}
