using GraphEndpoint.Formats;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.Storage.StoreChanges;

namespace GraphEndpoint.Tests.Storage;

public sealed class TransactionTests : IDisposable
{
    private static readonly StoreOptions Options = new() { MergeThreshold = 100, Disk = new UnflushedDisk() };

    private readonly ScratchFolder folder = new();
    private Store store;

    public TransactionTests()
    {
        store = Store.OpenOrCreate(folder.Root, Options);
        store.Load([QuadGenerator.SourceOf(Numbered(0..1000))]);
        store.Delete(Numbered(0));
    }

    private string Files => string.Join(
        ' ', Directory.GetFiles(folder.Root, "0*").Order().Select(path => $"{path} {Convert.ToBase64String(File.ReadAllBytes(path))}"));

    private string Tables => Directory.GetFiles(folder.Root, "*.tables").Single();

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(3)]
    [InlineData(300)]
    public void A_cancelled_transaction_leaves_nothing(int count)
    {
        var files = Files;
        using var cancellation = new CancellationTokenSource();

        Assert.ThrowsAny<OperationCanceledException>(() => store.Write(
            transaction =>
            {
                transaction.Change(Numbered(0..count), Numbered(2000..(2000 + count)));
                cancellation.Cancel();
            },
            cancellation.Token));

        Assert.Equal(files, Files);
        Assert.True(store.Quads().SetEquals(Numbered(1..1000)));
    }

    [Fact]
    public void A_transaction_that_changes_nothing_writes_nothing()
    {
        var (files, activity) = (Files, store.Activity);

        Assert.Equal(new(0, 0), store.Write(transaction => transaction.Change([Numbered(0)], [Numbered(1)])));
        Assert.Equal(new(0, 0), store.Write(transaction => transaction.Change(Numbered(2000..2500), Numbered(1..500))));
        Assert.Equal(new(0, 0), store.Write(transaction => transaction.Clear(new Iri("urn:absent"))));
        Assert.Equal(new(0, 0), store.Delete(Numbered(1) with { Graph = new Iri("urn:absent") }));
        Assert.Equal(new(1, 1), store.Write(transaction => transaction.Change([Numbered(1)], [Numbered(1)])));

        Assert.Equal((files, activity), (Files, store.Activity));
    }

    [Fact]
    public void Small_changes_and_tiny_loads_go_to_the_log_and_large_ones_to_new_tables()
    {
        var tables = Tables;
        store.Insert(Numbered(1000..1010));
        store.Write(transaction => transaction.Load([QuadGenerator.SourceOf(Numbered(1010..1060))]));
        store.Load([QuadGenerator.SourceOf(Numbered(1060..1062))]);
        Assert.Equal((tables, 63), (Tables, store.Activity.UnmergedChanges));

        store.Insert(Numbered(2000..2101));

        Assert.NotEqual(tables, Tables);
        Assert.Equal(0, store.Activity.UnmergedChanges);
        Assert.True(store.Quads().SetEquals([.. Numbered(1..1062), .. Numbered(2000..2101)]));
    }

    [Fact]
    public void A_term_that_is_too_long_for_the_log_goes_to_new_tables_and_can_be_cleared()
    {
        var quad = new Quad(new Iri("urn:s"), new Iri("urn:p"), new Literal(new string('x', 200_000)), new Iri("urn:g"));
        store.Insert(quad);
        Assert.Contains(quad, store.Quads());

        Assert.Equal(new(0, 1), store.Write(transaction => transaction.Clear(new Iri("urn:g"))));
        Assert.Equal(0, store.Activity.LogBytes);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(30_000)]
    public void A_transaction_goes_on_after_a_document_that_cannot_be_read(int count)
    {
        var broken = RdfSource.FromText(string.Join('\n', Numbered(5000..(5000 + count))) + "\n<urn:a> .", RdfFormat.NTriples);

        store.Write(transaction =>
        {
            transaction.Change([], [Numbered(1000)]);
            Assert.Throws<SyntaxException>(() => transaction.Load([broken]));
            transaction.Change([], [Numbered(1001)]);
        });

        Assert.True(store.Quads().SetEquals(Numbered(1..1002)));
        Assert.Empty(Directory.GetFiles(folder.Root, "*.spool"));
    }

    [Fact]
    public void New_blank_nodes_differ_from_all_others_whatever_happens_in_between()
    {
        var document = RdfSource.FromText("[] <urn:blank> 1 .", RdfFormat.Turtle);
        Action[] events = [() => { }, () => store.Merge(), () => store.Compact(), () => store.Load([document])];
        foreach (var happen in events)
        {
            store.Write(transaction =>
            {
                transaction.Change([], [Blank(transaction), Blank(transaction)]);
                transaction.Load([document, document]);
            });
            happen();
            store.Dispose();
            store = Store.Open(folder.Root, Options);
        }

        Assert.Equal((4 * events.Length) + 1, store.Quads().Count(quad => quad.Subject is BlankNode));

        static Quad Blank(Transaction transaction) => new(transaction.NewBlankNode(), new Iri("urn:blank"), Literal.Of(1));
    }

    [Fact]
    public void A_stored_blank_node_is_deleted_by_its_key()
    {
        store.Load([RdfSource.FromText("[] <urn:blank> 1 .", RdfFormat.Turtle)]);

        Assert.Equal(new(0, 1), store.Delete(store.Quads().Where(quad => quad.Subject is BlankNode)));
    }

    [Fact]
    public void New_terms_sort_among_the_stored_ones()
    {
        using var data = new TestDatabase(":s :p 'b', 'd' .");
        data.Database.Write(transaction => transaction.Load([RdfSource.FromText("<urn:s> <urn:p> 'a', 'c' .", RdfFormat.Turtle)]));

        Assert.Equal(["\"a\"", "\"b\"", "\"c\"", "\"d\""], data.Rows("SELECT ?o { ?s ?p ?o } ORDER BY ?o"));
    }

    [Fact]
    public void A_transaction_cannot_be_used_after_its_work()
    {
        Transaction escaped = null!;
        store.Write(transaction => escaped = transaction);

        Assert.Throws<ObjectDisposedException>(() => escaped.Clear(null));
        Assert.Throws<ObjectDisposedException>(escaped.Begin);
    }

    [Fact]
    public void A_second_writer_is_refused_until_the_first_has_closed_and_then_catches_up()
    {
        using var second = Store.Open(folder.Root, Options);
        store.Insert(Numbered(1000));
        Assert.Contains("another writer is using the database", Assert.Throws<StorageException>(second.HoldWriteLock).Message);
        Assert.DoesNotContain(Numbered(1000), second.Quads());

        store.Dispose();

        Assert.Equal(new(1, 0), second.Insert(Numbered(1000..1002)));
        Assert.Equal(1001, second.Check().Statements);
    }

    [Fact]
    public void Reading_checking_and_backing_up_change_nothing_in_the_folder()
    {
        store.Dispose();
        File.Delete(folder.PathOf("lock"));
        var (files, changed) = (Files, Directory.GetLastWriteTimeUtc(folder.Root));
        using var target = new ScratchFolder();

        using var reader = Store.Open(folder.Root, Options);
        reader.Check();
        reader.Backup(target.Root);

        Assert.True(reader.Quads().SetEquals(Numbered(1..1000)));
        Assert.Equal((files, changed), (Files, Directory.GetLastWriteTimeUtc(folder.Root)));
        Assert.False(File.Exists(folder.PathOf("lock")));
    }

    [Fact]
    public void A_backup_refuses_a_folder_that_is_not_empty()
    {
        using var target = new ScratchFolder();
        var precious = target.Write("precious.txt", "keep");

        Assert.Contains("it holds 'precious.txt'", Assert.Throws<StorageException>(() => store.Backup(target.Root)).Message);
        Assert.Contains("is not empty", Assert.Throws<StorageException>(() => store.Backup(folder.Root)).Message);
        Assert.Equal([precious], Directory.GetFiles(target.Root));
    }
}
