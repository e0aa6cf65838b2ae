using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Log;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.Storage.StoreChanges;

namespace GraphEndpoint.Tests.Storage;

/// <summary>A log of three commits, of which the last was flushed, or was being written when the power went.</summary>
public sealed class LogTests : IDisposable
{
    private static readonly StoreOptions Options = new() { Disk = new UnflushedDisk() };
    private static readonly List<Quad> Earlier = Numbered(1..4);
    private static readonly List<Quad> All = Numbered(2..6);

    private readonly ScratchFolder folder = new();
    private readonly string path;
    private readonly byte[] manifest;
    private readonly byte[] before;
    private readonly byte[] after;
    private readonly int lastStart;
    private readonly int lastEnd;

    public LogTests()
    {
        using (var store = Open())
        {
            store.Insert(Numbered(0..3));
            store.Write(transaction => transaction.Change([Numbered(0)], [Numbered(3)]));
            lastStart = (int)store.Activity.LogBytes;
        }

        path = Directory.GetFiles(folder.Root, "*.log").Single();
        before = File.ReadAllBytes(path);
        using (var store = Open())
        {
            store.Write(transaction => transaction.Change([Numbered(1)], Numbered(4..6)));
            lastEnd = (int)store.Activity.LogBytes;
        }

        (after, manifest) = (File.ReadAllBytes(path), File.ReadAllBytes(folder.PathOf("manifest")));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_tail_that_is_torn_at_any_byte_is_dropped_and_written_over()
    {
        for (var cut = lastStart; cut <= lastEnd; cut++)
        {
            byte[] shortened = [.. before[..lastStart], .. after[lastStart..cut]];
            byte[] withoutEnd = [.. shortened, .. before[cut..]];
            byte[] withoutStart = [.. before[..cut], .. after[cut..]];
            foreach (var torn in new[] { shortened, withoutEnd, withoutStart })
            {
                Restore(torn);
                var isWhole = torn.AsSpan(lastStart).StartsWith(after.AsSpan(lastStart..lastEnd));
                HashSet<Quad> expected = [.. isWhole ? All : Earlier];
                using (var store = Open())
                {
                    Assert.True(expected.SetEquals(store.Quads()), $"Torn at {cut}");
                    Assert.True(torn.AsSpan().SequenceEqual(File.ReadAllBytes(path)));
                    store.Insert(Numbered(9));
                }

                Assert.True(Read().SetEquals(expected.Append(Numbered(9))), $"Torn at {cut}");
            }
        }
    }

    [Fact]
    public void A_changed_byte_in_any_flushed_record_is_refused_by_name_even_in_the_last()
    {
        for (var offset = LogFormat.HeaderSize; offset < lastEnd; offset++)
        {
            Restore(Flipped(offset));

            Assert.StartsWith($"{path}: the file is damaged: the record at byte", Assert.Throws<StorageException>(Read).Message);
        }
    }

    [Fact]
    public void A_log_that_has_lost_flushed_records_is_refused_by_name()
    {
        foreach (var length in new[] { 0, 10, 600, LogFormat.HeaderSize, lastStart - 9, lastStart, lastEnd - 9 })
        {
            foreach (var lost in new byte[][] { after[..length], [.. after[..length], .. new byte[after.Length - length]] })
            {
                Restore(lost);

                Assert.StartsWith($"{path}: the file is damaged", Assert.Throws<StorageException>(Read).Message);
            }
        }
    }

    [Fact]
    public void One_torn_mark_does_no_harm_but_two_are_damage()
    {
        var marks = new[] { LogFormat.OffsetOfMark(0), LogFormat.OffsetOfMark(1) };
        foreach (var mark in marks)
        {
            Restore(Flipped(mark));
            Assert.True(Read().SetEquals(All));
        }

        Restore(Flipped(marks));
        Assert.StartsWith($"{path}: the file is damaged", Assert.Throws<StorageException>(Read).Message);
    }

    [Fact]
    public void A_missing_log_is_refused_by_name()
    {
        File.Delete(path);

        Assert.Equal($"{path}: the database is damaged: this file is missing", Assert.Throws<StorageException>(Read).Message);
    }

    [Fact]
    public void The_log_of_another_database_is_refused_by_name()
    {
        using (var other = Store.OpenOrCreate(folder.PathOf("other"), Options))
        {
            other.Insert(All);
        }

        File.Copy(Directory.GetFiles(folder.PathOf("other"), "*.log").Single(), path, overwrite: true);

        Assert.Contains("belongs to another log", Assert.Throws<StorageException>(Read).Message);
    }

    [Fact]
    public void A_log_of_a_newer_format_is_refused_by_name()
    {
        Restore("graph-endpoint-log 2\nanything else"u8.ToArray());

        Assert.StartsWith($"{path}: the log has format 2", Assert.Throws<StorageException>(Read).Message);
    }

    [Theory]
    [InlineData("00 02", "has an unknown kind of change")]
    [InlineData("00 00 02", "refers to a term that it lacks")]
    [InlineData("00 00 07 02", "ends within a term")]
    [InlineData("00 00 05 07 61", "has an unknown kind of term")]
    [InlineData("00 00 05 02 61 02 00 00", "has a statement that lacks a term")]
    [InlineData("00 01 05 02 61 02 02 00", "does not fit the data before it")]
    [InlineData("80", "has a number that does not end")]
    public void A_record_that_makes_no_sense_is_refused_despite_its_checksum(string content, string fault)
    {
        var database = DatabaseFolder.At(folder.Root, Options.Disk);
        var file = database.ReadManifest().Log!;
        using (var reader = new LogReader(database, file))
        {
            reader.SkipAll();
            using var log = LogWriter.Continue(database, file, reader);
            log.Append(Convert.FromHexString(content.Replace(" ", "")));
            log.Flush();
        }

        Assert.Equal($"{path}: the file is damaged: the record at byte {lastEnd} {fault}", Assert.Throws<StorageException>(Read).Message);
    }

    [Fact]
    public void A_log_grows_beyond_the_room_that_it_was_given()
    {
        var quads = Enumerable.Range(0, 40).Select(number => Numbered(number, new string('x', 1500 * number))).ToList();
        using (var store = Open())
        {
            quads.ForEach(quad => store.Insert(quad));
            using var snapshot = store.Acquire();
            Assert.Equal(new DirectoryInfo(folder.Root).GetFiles().Sum(file => file.Length), snapshot.SizeOnDisk);
        }

        Assert.True(Read().SetEquals([.. All, .. quads]));
    }

    private byte[] Flipped(params int[] offsets) =>
        [.. after.Select((value, offset) => offsets.Contains(offset) ? (byte)(value ^ (1 << (offset % 8))) : value)];

    private void Restore(byte[] log)
    {
        Array.ForEach(Directory.GetFiles(folder.Root), File.Delete);
        File.WriteAllBytes(folder.PathOf("manifest"), manifest);
        File.WriteAllBytes(path, log);
    }

    private Store Open() => Store.OpenOrCreate(folder.Root, Options);

    private HashSet<Quad> Read()
    {
        using var store = Open();
        return store.Quads();
    }
}
