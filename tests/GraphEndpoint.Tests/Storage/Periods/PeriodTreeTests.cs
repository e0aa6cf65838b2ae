using GraphEndpoint.Storage.Periods;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Storage.Periods;

/// <summary>Both trees against testing every period.</summary>
public sealed class PeriodTreeTests
{
    private const long Middle = 1L << (Ticks.Bits - 1);

    [Fact]
    public void In_a_tree_of_height_four_the_window_5_to_9_has_4_on_its_left_and_10_and_12_on_its_right()
    {
        Assert.Equal([4], PathTo(5).Where(node => node < 5));
        Assert.Equal([10, 12], PathTo(9).Where(node => node > 9));

        static long[] PathTo(long tick)
        {
            var nodes = new long[4];
            return nodes[..RelationalIntervalTree.PathTo(tick, levels: 0b1111, nodes)];
        }
    }

    [Fact]
    public void A_period_belongs_to_the_first_node_inside_it_on_the_way_down()
    {
        for (var start = 1; start < 64; start++)
        {
            for (var end = start; end < 64; end++)
            {
                var node = 32;
                for (var step = 16; node < start || node > end; step /= 2)
                {
                    node += node < start ? step : -step;
                }

                Assert.Equal(node, RelationalIntervalTree.ForkOf(new(start, end)));
            }
        }
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(1, 10)]
    [InlineData(16, 10)]
    [InlineData(17, 100)]
    [InlineData(256, 100)]
    [InlineData(257, 1L << 50)]
    [InlineData(4097, 1000)]
    [InlineData(9000, 1L << 40)]
    public void The_packed_tree_finds_what_meets_a_window_however_it_is_read(int count, long spread)
    {
        var random = new Random(count);
        var entries = Enumerable.Range(1, count).Select(number => EntryOf(number, random, spread)).ToArray();
        var tree = new PackedPeriodTree(entries);
        for (var round = 0; round < 200; round++)
        {
            var (window, position, chunk) = (WindowOf(random, spread), tree.Root, new TermId[random.Next(1, 40)]);
            List<TermId> found = [];
            for (var read = chunk.Length; read == chunk.Length; found.AddRange(chunk[..read]))
            {
                read = tree.Read(window, ref position, chunk);
            }

            Assert.Equal(Meeting(entries, window), found.Order());
            Assert.Equal(0, tree.Read(window, ref position, chunk));
        }
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 1000)]
    [InlineData(3, 1L << 50)]
    public void Every_state_of_the_RI_tree_keeps_finding_its_own_periods(int seed, long spread)
    {
        var random = new Random(seed);
        List<(RelationalIntervalTree Tree, PeriodEntry[] Entries)> states = [(RelationalIntervalTree.Empty, [])];
        for (var edit = 1; edit <= 80; edit++)
        {
            var (tree, entries) = states[random.Next(Math.Max(0, states.Count - 3), states.Count)];
            var removed = entries.Where(_ => random.Next(20) == 0).ToArray();
            var added = Enumerable.Range(20 * edit, random.Next(20)).Select(number => EntryOf(number, random, spread)).ToArray();
            states.Add((tree.With(removed, added, CancellationToken.None), [.. entries.Except(removed), .. added]));
        }

        foreach (var (tree, entries) in states)
        {
            Assert.Equal(entries.Length, tree.Count);
            for (var round = 0; round < 30; round++)
            {
                var (window, found) = (WindowOf(random, spread), new List<TermId>());
                tree.Search(window, found);
                Assert.Equal(Meeting(entries, window), found.Order());
            }
        }
    }

    private static IEnumerable<TermId> Meeting(PeriodEntry[] entries, Period window) =>
        entries.Where(entry => entry.Period.Start <= window.End && window.Start <= entry.Period.End).Select(entry => entry.Subject).Order();

    private static PeriodEntry EntryOf(int number, Random random, long spread)
    {
        var (one, other) = WindowOf(random, spread);
        return new(new(TermTag.Iri, (ulong)number), new(Math.Min(one, other), Math.Max(one, other)));
    }

    /// <summary>Of any length, and now and then open or reversed.</summary>
    private static Period WindowOf(Random random, long spread)
    {
        var start = Middle + random.NextInt64(-spread, spread);
        var end = start + (random.NextInt64(spread) >> random.Next(12));
        return random.Next(20) switch
        {
            0 => new(Ticks.Earliest, end),
            1 => new(start, Ticks.Latest),
            2 => random.Next(2) == 0 ? Period.Always : new(Ticks.Latest, Ticks.Earliest),
            3 or 4 => new(end, start),
            _ => new(start, end),
        };
    }
}
