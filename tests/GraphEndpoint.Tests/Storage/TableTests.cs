using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Storage;

public sealed class TableTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(12)]
    public void Ids_of_every_width_are_decoded_and_found(int tags)
    {
        var random = new Random(tags);
        for (var width = 0; width <= TermId.PayloadBits; width++)
        {
            var least = random.NextInt64((1L << TermId.PayloadBits) - (1L << width) + 1);
            ulong NextId() => new TermId((TermTag)random.Next(1, tags + 1), (ulong)(least + random.NextInt64(1L << width))).Bits;
            var rows = Enumerable.Range(0, random.Next(1, 2000)).Select(_ => (NextId(), NextId(), NextId())).Distinct().Order()
                .Select(ids => new Row(ids.Item1, ids.Item2, ids.Item3)).ToArray();

            WithTable(rows, (table, _) =>
            {
                var reader = new TableReader(table);
                Assert.True(rows.SequenceEqual(Enumerable.Range(0, rows.Length).Select(row => reader.GetRow(row))));
                for (var trial = 0; trial < 20; trial++)
                {
                    var start = random.Next(rows.Length);
                    var decoded = new ulong[random.Next(rows.Length - start + 1)];
                    reader.Decode(1, start, decoded);
                    Assert.True(rows.Skip(start).Take(decoded.Length).Select(row => row.Second).SequenceEqual(decoded));

                    var id = trial % 4 == 0 ? (ulong)random.NextInt64() : rows[start].First + (ulong)random.Next(-1, 2);
                    Assert.Equal(new(rows.Count(row => row.First < id), rows.Count(row => row.First <= id)), reader.Find(id));
                }
            });
        }
    }

    [Fact]
    public void Dense_ids_of_two_tags_and_a_constant_column_take_few_bits()
    {
        var rows = Enumerable.Range(0, 12_800).Select(number => new Row(
            new TermId(TermTag.Iri, (ulong)number).Bits,
            new TermId(number % 2 == 0 ? TermTag.Iri : TermTag.String, (ulong)number).Bits,
            ulong.MaxValue / 3));

        // Seven bits and eight bits, and under five for the headers and the directory.
        WithTable([.. rows], (table, size) => Assert.InRange(size * 8 / table.RowCount, 15, 19));
    }

    private static void WithTable(Row[] rows, Action<Table, long> check)
    {
        using var folder = new ScratchFolder();
        using var output = new PagedFileWriter(DatabaseFolder.At(folder.Root, Disk.Real), "table");
        var writer = new TableWriter(output);
        Array.ForEach(rows, row => writer.Add(row));
        var stored = output.Finish(writer.Finish(), durable: false);
        using var file = new MappedFile(folder.Root, stored);
        check(new(file, file.ReadFooter<TableLocation>()), stored.SizeOnDisk);
    }
}
