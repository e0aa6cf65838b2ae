using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Periods;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Storage.Periods;

public sealed class PeriodIndexTests
{
    private const string Prefixes = PeriodGenerator.Prefixes;

    [Fact]
    public void States_may_be_asked_for_in_any_order_and_at_once()
    {
        var random = new Random(1);
        var periods = new PeriodGenerator(random, subjects: 3000);
        using var data = new TestDatabase(Prefixes + periods.Periods(1500));
        data.Database.Write(transaction => transaction.KeepHistory());
        List<Snapshot> snapshots = [];
        for (var commit = 0; commit < 60; commit++)
        {
            data.Update(Prefixes + (commit % 20 == 5 ? $"INSERT DATA {{ {periods.Periods(700)} }}" : periods.Update()));
            snapshots.Add(data.Database.Acquire());
            if (commit == 10)
            {
                data.Database.Merge();
            }
        }

        var history = snapshots[^1].History;
        for (var version = history.First.Number; version <= history.Latest.Number; version++)
        {
            snapshots.Add(data.Database.Acquire(new(AsOf.Version(version))));
        }

        Snapshot[] asked = [.. snapshots, .. snapshots];
        random.Shuffle(asked);
        Parallel.For(0, asked.Length, new() { MaxDegreeOfParallelism = 3 }, turn => Check(asked[turn], new(turn)));
        Assert.Contains(snapshots, snapshot => RelationsOf(snapshot).GetIndex(default).Changed.Count > 1000);
        snapshots.ForEach(snapshot => snapshot.Dispose());
    }

    [Fact]
    public void A_commit_keeps_the_packed_tree_and_undoing_it_empties_the_other()
    {
        using var data = new TestDatabase(Prefixes + ":a ge:validFrom '2020-01-01'^^xsd:date . :b ge:validFrom '2021-01-01'^^xsd:date .");
        data.Database.Merge();
        var first = IndexOf(data);
        data.Update(Prefixes + "INSERT DATA { :c ge:validFrom '2022-01-01'^^xsd:date . :a ge:validFrom '2020-06-01'^^xsd:date }");
        var second = IndexOf(data);
        var statistics = Assert.Single(data.Database.GetStatistics().PeriodIndexes);
        data.Update(Prefixes + "DELETE WHERE { :c ?p ?o }");

        Assert.Same(first.Stored, second.Stored);
        Assert.Equal((PeriodProperties.Own, 3, 1), (statistics.Properties, statistics.Periods, statistics.Changed));
        Assert.Equal((2, 0), (IndexOf(data).Count, IndexOf(data).Changed.Count));
    }

    [Fact]
    public void A_cancelled_build_leaves_nothing_behind()
    {
        using var data = new TestDatabase(Prefixes + new PeriodGenerator(new(1), subjects: 50).Periods(50));
        data.Database.Merge();
        using var snapshot = data.Database.Acquire();

        Assert.Throws<OperationCanceledException>(() => RelationsOf(snapshot).GetIndex(new(canceled: true)));
        Check(snapshot, new(1));
    }

    [Theory]
    [InlineData("1970-01-01T00:00:00Z")]
    [InlineData("1969-12-31T23:59:59.999Z")]
    [InlineData("-9000-03-01T12:00:00+05:30")]
    [InlineData("30000-01-01T00:00:00")]
    public void An_inline_id_has_the_tick_of_its_value(string text)
    {
        var bytes = System.Text.Encoding.ASCII.GetBytes(text);
        Assert.True(InlineValues.TryEncode(TermTag.DateTime, bytes, out var id));
        var tick = Ticks.Of(InlineValues.DecodeMoment(id));

        Assert.Equal(tick, Ticks.OfInline(id));
        Assert.True(Ticks.InlineIds(TermTag.DateTime, tick, tick).Contains(id));
        Assert.False(Ticks.InlineIds(TermTag.DateTime, tick + 1, Ticks.Latest).Contains(id));
        Assert.False(Ticks.InlineIds(TermTag.DateTime, Ticks.Earliest, tick - 1).Contains(id));
    }

    private static PeriodRelations RelationsOf(Snapshot snapshot) => PeriodRelations.Of(PeriodProperties.Own, snapshot.State);

    private static PeriodIndex IndexOf(TestDatabase data)
    {
        using var snapshot = data.Database.Acquire();
        return RelationsOf(snapshot).GetIndex(default);
    }

    private static void Check(Snapshot snapshot, Random random)
    {
        var relations = RelationsOf(snapshot);
        var (index, entries) = (relations.GetIndex(default), relations.Open().ReadAll(default).ToList());
        Assert.Equal(entries.Count, index.Count);

        var cursor = index.Open();
        for (var round = 0; round < 5; round++)
        {
            var window = round == 0 ? Period.Always : entries[random.Next(entries.Count)].Period;
            var (chunk, found) = (new TermId[random.Next(1, 99)], new List<TermId>());
            cursor.Search(window);
            for (var read = chunk.Length; read == chunk.Length; found.AddRange(chunk[..read]))
            {
                read = cursor.Read(chunk);
            }

            Assert.True(entries.Where(entry => entry.Period.Meets(window)).Select(entry => entry.Subject).SequenceEqual(found.Order()));
        }
    }
}
