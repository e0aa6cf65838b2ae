using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.EndToEnd;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.Storage.StoreChanges;

namespace GraphEndpoint.Tests.Storage;

public sealed class CheckTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Store store;
    private readonly CatalogFooter footer;
    private readonly RelationRecord record;

    public CheckTests()
    {
        store = Store.OpenOrCreate(Database, new() { Disk = new UnflushedDisk() });
        var quads = Numbered(0..300).Select((quad, index) => quad with { Graph = QuadGenerator.Name("graph", index % 2) });
        store.Load([QuadGenerator.SourceOf(quads)]);
        store.Insert(Numbered(300));
        using var snapshot = store.Acquire();
        (footer, record) = (snapshot.State.Generation.Footer, snapshot.Relations[0].Stored.Record);
    }

    private string Database => folder.PathOf("db");

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void A_sound_database_is_reported_on() =>
        Assert.Equal(new(5, new DirectoryInfo(Database).GetFiles().Sum(file => file.Length), 301, 605, 1), store.Check());

    /// <summary>Windows lets nobody write to a mapped file.</summary>
    [UnixFact]
    public void Damage_to_a_page_that_was_read_earlier_is_found_and_is_not_backed_up()
    {
        store.Quads();

        // Backwards through the order in which they are read.
        foreach (var path in new[] { "*.catalog", "*.tables", "*.terms" }.Select(PathOf))
        {
            using (var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            {
                RandomAccess.Write(file, "damage"u8, 20);
            }

            Assert.StartsWith(path, Assert.Throws<StorageException>(() => store.Backup(folder.PathOf("backup"))).Message);
            Assert.Contains("the file is damaged", Assert.Throws<StorageException>(() => store.Check()).Message);
            Assert.False(File.Exists(folder.PathOf("backup/manifest")));
        }
    }

    [Fact]
    public void Terms_out_of_order_are_found() =>
        AssertFound("*.terms", "is out of order", bytes => bytes[bytes.AsSpan().IndexOf("http://example.org/graph/0"u8) + 25] = (byte)'2');

    [Fact]
    public void Rows_out_of_order_are_found() =>
        AssertFound("*.tables", "is out of order", bytes => bytes[FirstBlockOf(bytes, record.Forward) + 40] ^= 0xFF);

    [Fact]
    public void A_wrong_directory_is_found() =>
        AssertFound("*.tables", "differs from its entry", bytes => Word(bytes, record.Backward.DirectoryOffset)++);

    [Fact]
    public void An_offset_beyond_the_file_is_found() =>
        AssertFound("*.tables", "is impossible", bytes => Word(bytes, record.Forward.DirectoryOffset + (9 * sizeof(long))) += 1 << 24);

    [Fact]
    public void An_id_beyond_the_dictionary_is_found() => AssertFound(
        "*.tables", "not in the dictionary", bytes => Word(bytes, FirstBlockOf(bytes, record.Forward) + PackedColumn.HeaderSize) += 1000);

    [Fact]
    public void Tables_that_disagree_are_found()
    {
        AssertFound("*.tables", "by object differ", bytes => ShiftSecondColumn(bytes, record.Backward, by: 1));
        AssertFound("*.tables", "by graph differ", bytes =>
        {
            ShiftSecondColumn(bytes, record.Backward, by: -1);
            ShiftSecondColumn(bytes, record.ByGraph, by: -1);
        });
    }

    [Fact]
    public void Wrong_counts_of_a_relation_are_found() => AssertFound(
        "*.catalog",
        "differs from its tables",
        bytes => MemoryMarshal.Write(bytes.AsSpan((int)footer.Relations), record with { DistinctPairs = 299 }));

    [Fact]
    public void Wrong_totals_are_found()
    {
        AssertFound("*.catalog", "the counts differ", bytes => WriteFooter(bytes, footer with { Count = 7 }));
        AssertFound("*.catalog", "the subjects differ", bytes => WriteFooter(bytes, footer with { DistinctSubjects = 7 }));
        AssertFound("*.catalog", "the objects differ", bytes => WriteFooter(bytes, footer with { ObjectPredicates = default }));
        AssertFound("*.catalog", "the predicates of the graphs", bytes => WriteFooter(bytes, footer with { GraphPredicates = default }));
        AssertFound("*.catalog", "the list of graphs differs", bytes => WriteFooter(bytes, footer with { Graphs = default }));
    }

    private static ref long Word(byte[] bytes, long offset) => ref Unsafe.As<byte, long>(ref bytes[offset]);

    /// <summary>Each table has three blocks, whose offsets follow three columns of last ids.</summary>
    private static long FirstBlockOf(byte[] bytes, TableLocation table) => Word(bytes, table.DirectoryOffset + (9 * sizeof(long)));

    private static void ShiftSecondColumn(byte[] bytes, TableLocation table, int by)
    {
        Word(bytes, FirstBlockOf(bytes, table) + PackedColumn.HeaderSize) += by;
        Word(bytes, table.DirectoryOffset + (3 * sizeof(long))) += by;
    }

    private static void WriteFooter(byte[] bytes, CatalogFooter changed) =>
        MemoryMarshal.Write(bytes.AsSpan(^(Unsafe.SizeOf<CatalogFooter>() + sizeof(long))), changed);

    private string PathOf(string pattern) => Directory.GetFiles(Database, pattern).Single();

    /// <summary>Changes a file of one page and gives it the right checksum, as a faulty writer would.</summary>
    private void AssertFound(string pattern, string fault, Action<byte[]> change)
    {
        store.Dispose();
        var path = PathOf(pattern);
        var bytes = File.ReadAllBytes(path);
        change(bytes);
        Word(bytes, bytes.Length - sizeof(long)) = (long)MappedFile.Checksum(bytes.AsSpan(..^sizeof(long)), 0);
        File.WriteAllBytes(path, bytes);

        using var reopened = Store.Open(Database);
        var message = Assert.Throws<StorageException>(() => reopened.Check()).Message;
        Assert.StartsWith($"{path}: the file is damaged", message);
        Assert.Contains(fault, message);
    }
}
