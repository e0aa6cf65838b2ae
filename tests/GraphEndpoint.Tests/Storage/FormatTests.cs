using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Storage;

/// <summary>Opens a copy of a database that the first version wrote. Those files must never be regenerated.</summary>
public sealed class FormatTests : IDisposable
{
    private static readonly string Original = Path.Combine(Folders.Repository, "tests", "GraphEndpoint.Tests", "Storage", "Format1");

    private readonly ScratchFolder folder = new();
    private readonly HashSet<Quad> expected =
    [
        .. RdfReader.ReadAll(RdfSource.FromFile(Path.Combine(Original, "expected.nq")))
            .Select(quad => new Quad(AsStored(quad.Subject)!, quad.Predicate, AsStored(quad.Object)!, AsStored(quad.Graph))),
    ];

    public FormatTests()
    {
        foreach (var path in Directory.GetFiles(Path.Combine(Original, "db")))
        {
            File.WriteAllBytes(folder.PathOf(Path.GetFileName(path)), File.ReadAllBytes(path));
        }
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_database_of_format_1_is_read()
    {
        using var store = Store.Open(folder.Root);

        AssertHoldsExpected(store);
        Assert.True(store.Activity.UnmergedChanges > 0);
    }

    [Fact]
    public void A_database_of_format_1_can_be_changed_merged_and_compacted()
    {
        using var store = Store.Open(folder.Root);
        store.Write(transaction =>
        {
            var node = transaction.NewBlankNode();
            Assert.DoesNotContain(expected, quad => quad.Subject == node);
            var (removed, added) = (expected.First(), new Quad(node, new Iri("urn:new"), new Literal("new")));
            transaction.Change([removed], [added]);
            expected.SymmetricExceptWith([removed, added]);
        });

        AssertHoldsExpected(store);
        store.Merge();
        AssertHoldsExpected(store);
        store.Compact();
        AssertHoldsExpected(store);
    }

    [Fact]
    public void A_history_of_format_1_is_read()
    {
        using var store = Store.Open(Path.Combine(Original, "history"));
        using var present = store.Acquire();

        store.Check();
        Assert.Equal([0, 3, 2103, 2102, 2002, 2002, 4102, 4103], Enumerable.Range(0, 8).Select(CountAt));
        Assert.Equal("2026-12-24T19:49:11.979407Z", present.History.Describe(1).TimeText);
        Assert.Equal(
            [(1, 3), (5, null)],
            present.History.LivesOf(new(Predicate: new Iri("urn:p"), Object: Literal.Of(1)))
                .Select(life => (life.Came.Number, life.Went?.Number)));

        int CountAt(int version)
        {
            using var past = store.Acquire(AsOf.Version(version));
            return past.Quads().Count;
        }
    }

    /// <summary>Takes off what the reader puts before a label.</summary>
    private static Term? AsStored(Term? term) => term is BlankNode node ? new BlankNode(node.Label["b0_".Length..]) : term;

    private void AssertHoldsExpected(Store store)
    {
        using var snapshot = store.Acquire();
        new ModelCheck(snapshot, expected, new(1)).Run();
        Assert.Equal(expected.Count, store.Check().Statements);
    }
}
