using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Storage.History;

namespace GraphEndpoint.Tests.Storage;

/// <summary>Does random things to a store and to a plain set of statements, and compares them after each.</summary>
internal sealed class RandomHistory(string folder, StoreOptions options, Random random, QuadGenerator generator, int size) : IDisposable
{
    private readonly List<Quad> deleted = [];
    private Store store = Store.OpenOrCreate(folder, options);
    private HashSet<Quad> model = [];
    private PlainVersions? versions;

    public void KeepHistory()
    {
        store.Write(transaction => transaction.KeepHistory());
        versions = new(random);
    }

    public void Step()
    {
        using var earlier = store.Acquire();
        var earlierModel = model;
        switch (random.Next(versions is null ? 20 : 22))
        {
            case 0:
                store.Merge();
                break;
            case 1:
                Compact();
                break;
            case 2 or 3:
                store.Dispose();
                store = Store.Open(folder, options);
                break;
            case 4 or 5:
                Load();
                break;
            case 6:
                Assert.Throws<TimeoutException>(() => store.Write(transaction =>
                {
                    Operate(transaction, [.. model]);
                    throw new TimeoutException();
                }));
                break;
            case 20:
                Restore(versions!);
                break;
            case 21:
                Forget(versions!);
                break;
            default:
                Commit();
                break;
        }

        Assert.True(earlierModel.SetEquals(earlier.Quads()));
        using var snapshot = store.Acquire();
        Check(snapshot, model);
        versions?.Note(model);
        versions?.Check(snapshot);
        Assert.Equal(model.Count, store.Check().Statements);
    }

    public void Dispose() => store.Dispose();

    private int SomeCount() => (int)(size * Math.Pow(random.NextDouble(), 3)) + random.Next(3);

    private Iri? SomeGraph() => random.Next(4) == 0 ? null : QuadGenerator.Name("graph", random.Next(5));

    private List<Quad> SomeOf(IEnumerable<Quad> quads, int count) => quads.ToArray() is [_, ..] all ? [.. random.GetItems(all, count)] : [];

    private void Check(Snapshot snapshot, HashSet<Quad> expected)
    {
        var former = deleted.TakeLast(10).SelectMany(quad => new[] { quad.Subject, quad.Object, quad.Graph }).Select(snapshot.IdOf);
        new ModelCheck(snapshot, expected, random) { Former = [.. former] }.Run();
    }

    private void Compact()
    {
        store.Compact();
        using var snapshot = store.Acquire();
        var used = model.SelectMany(quad => new[] { quad.Subject, quad.Predicate, quad.Object, quad.Graph }).Distinct();
        Assert.Equal(used.Count(term => snapshot.IdOf(term) is { IsBound: true, IsInline: false }), snapshot.Dictionary.Count);
        Assert.Equal(snapshot.Dictionary.Count, snapshot.Dictionary.SortedCount);
        Assert.Equal(0, store.Activity.LogBytes);
    }

    private void Restore(PlainVersions kept)
    {
        var version = kept.Some();
        store.Write(transaction => transaction.Restore(AsOf.Version(version), CancellationToken.None));
        model = [.. kept[version]];
    }

    private void Forget(PlainVersions kept)
    {
        var version = Math.Min(kept.Some(), kept.Some());
        store.Write(transaction => Assert.Equal(version - kept.First, transaction.ForgetBefore(AsOf.Version(version))));
        kept.ForgetBefore(version);
    }

    private void Load()
    {
        var (quads, target, replace) = (generator.Next(2 * SomeCount()), SomeGraph(), random.Next(4) == 0);
        var placed = quads.ConvertAll(quad => quad with { Graph = quad.Graph ?? target });
        var emptied = replace ? placed.Select(quad => quad.Graph).ToHashSet() : [];
        if (replace && (target is not null || quads.Count == 0))
        {
            emptied.Add(target);
        }

        var kept = model.Where(quad => !emptied.Contains(quad.Graph)).ToList();
        model = [.. kept, .. placed];

        var report = store.Load([QuadGenerator.SourceOf(quads) with { Graph = target }], new() { Replace = replace });

        Assert.Equal(new(quads.Count, model.Count - kept.Count, model.Count), report);
    }

    private void Commit()
    {
        HashSet<Quad> next = [.. model];
        CommitReport? expected = null;
        var report = store.Write(transaction => expected = Operate(transaction, next));
        Assert.Equal(expected, report);
        model = next;
    }

    private CommitReport Operate(Transaction transaction, HashSet<Quad> quads)
    {
        var (added, removed) = (0, 0);
        for (var count = random.Next(1, 4); count > 0; count--)
        {
            using var earlier = random.Next(4) == 0 ? transaction.Acquire() : null;
            HashSet<Quad> earlierQuads = earlier is null ? [] : [.. quads];
            var choice = random.Next(12);
            if (choice == 0)
            {
                var graph = SomeGraph();
                transaction.Clear(graph);
                removed += quads.RemoveWhere(quad => quad.Graph == graph);
            }
            else if (choice == 1)
            {
                var loaded = generator.Next(SomeCount());
                var fresh = loaded.Count(quads.Add);
                Assert.Equal(new(loaded.Count, fresh, quads.Count), transaction.Load([QuadGenerator.SourceOf(loaded)]));
                added += fresh;
            }
            else
            {
                List<Quad> deletions = [.. SomeOf(quads, SomeCount()), .. generator.Next(SomeCount() / 4)];
                var returning = SomeOf(deleted.TakeLast(size).Concat(deletions), random.Next(4));
                List<Quad> insertions = [.. generator.Next(SomeCount()), .. returning];
                transaction.Change(deletions, insertions);
                removed += deletions.Count(quads.Remove);
                added += insertions.Count(quads.Add);
                deleted.AddRange(deletions);
            }

            if (earlier is not null)
            {
                Check(earlier, earlierQuads);
            }
        }

        return new(added, removed);
    }
}
