using System.Numerics;
using GraphEndpoint.Storage.Paths;

namespace GraphEndpoint.Tests.Storage.Paths;

public class PcTreeTests
{
    [Theory]
    [InlineData(9, "167 25 34 4 57 8", 24, "016752348")]
    [InlineData(8, "04 1357 0246 0246 034 357 046 0346", 4, "26043571")]
    [InlineData(8, "04 1357 0246 0246 034 357 046 046", 4, "26043571")]
    [InlineData(3, "01 12 02", 1, "012")]
    [InlineData(6, "01 12 34 45 23", 1, "012345")]
    [InlineData(6, "01 12 34 45 25", 1, "012543")]
    public void Finds_the_known_orders(int columns, string matrix, int orders, string oneOrder)
    {
        var rows = Rows(matrix);
        var tree = TreeOf(columns, rows);

        Assert.Equal(orders, tree.CountOrders());
        AssertFits(tree.Order(), columns, rows);

        var known = Rows(oneOrder)[0];
        Assert.All(known.Zip(known.Skip(1)), pair => Assert.True(tree.TryAdd([pair.First, pair.Second])));
    }

    [Theory]
    [InlineData(8, "0123 0145 024", 16)]
    [InlineData(7, "23456 456 036 0246", 2)]
    [InlineData(7, "23456 456 036 0134", 2)]
    [InlineData(6, "12 34 012 1234 013", 4)]
    // With a column of zeros, a cyclic order is a linear one.
    [InlineData(4, "01 12 02", 1)]
    public void Refuses_the_last_row_and_keeps_the_orders_before_it(int columns, string matrix, int orders)
    {
        var rows = Rows(matrix);
        var tree = TreeOf(columns, rows[..^1]);

        Assert.False(tree.TryAdd(rows[^1]));
        Assert.Equal(orders, tree.CountOrders());
        AssertFits(tree.Order(), columns, rows[..^1]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    public void Rows_that_fit_every_order_leave_the_columns_in_theirs(int columns)
    {
        int[] all = [.. Enumerable.Range(0, columns)];

        Assert.Equal(all, TreeOf(columns, [[], all, [.. all.Take(1)], [.. all.Skip(1)]]).Order());
    }

    [Fact]
    public void Agrees_with_brute_force_on_random_matrices()
    {
        var everyOrder = Enumerable.Range(0, 10).Select(CyclicOrders).ToArray();
        var random = new Random(1);
        for (var round = 0; round < 4000; round++)
        {
            var columns = round % 100 == 0 ? 9 : random.Next(4, 9);
            var orders = everyOrder[columns];
            var tree = new PcTree(columns);
            var accepted = new List<int[]>();
            for (var count = random.Next(1, 12); count > 0; count--)
            {
                var source = random.Next(3) == 0 ? everyOrder[columns] : orders;
                var row = Interval(source[random.Next(source.Count)], random.Next(columns + 1), random);
                var mask = row.Sum(column => 1 << column);
                var remaining = orders.FindAll(order => IsContiguous(order, mask));

                Assert.True(remaining.Count > 0 == tree.TryAdd(row), $"the verdict in round {round}");
                if (remaining.Count > 0)
                {
                    orders = remaining;
                    accepted.Add(row);
                }

                Assert.True(orders.Count == tree.CountOrders(), $"the count in round {round}");
            }

            AssertFits(tree.Order(), columns, accepted);
        }
    }

    [Theory]
    [InlineData(100_000, 100_000, 20, 1)]
    [InlineData(50_000, 150_000, 3, 1)]
    [InlineData(2000, 1000, 2000, 1)]
    [InlineData(40, 30, 40, 500)]
    [InlineData(60, 60, 8, 500)]
    public void Finds_a_planted_order(int columns, int rowCount, int longest, int rounds)
    {
        var random = new Random(columns);
        for (var round = 0; round < rounds; round++)
        {
            int[] planted = [.. Enumerable.Range(0, columns)];
            random.Shuffle(planted);
            var rows = Enumerable.Range(0, rowCount).Select(_ => Interval(planted, random.Next(longest + 1), random)).ToList();

            AssertFits(TreeOf(columns, rows).Order(), columns, rows);
        }
    }

    [Fact]
    public void One_row_can_flatten_a_deep_tree()
    {
        const int Columns = 2000;
        List<int[]> rows = [.. Enumerable.Range(2, Columns - 3).Select(length => Enumerable.Range(0, length).ToArray())];
        var tree = TreeOf(Columns, rows);
        Assert.Equal(BigInteger.Pow(2, Columns - 3), tree.CountOrders());

        rows.Add([.. Enumerable.Range(0, Columns / 2).Select(half => 2 * half)]);

        Assert.True(tree.TryAdd(rows[^1]));
        Assert.Equal(1, tree.CountOrders());
        AssertFits(tree.Order(), Columns, rows);
    }

    private static int[][] Rows(string matrix) => [.. matrix.Split(' ').Select(row => row.Select(digit => digit - '0').ToArray())];

    private static PcTree TreeOf(int columns, IReadOnlyList<int[]> rows)
    {
        var tree = new PcTree(columns);
        Assert.True(rows.All(row => tree.TryAdd(row)));
        return tree;
    }

    private static int[] Interval(int[] order, int length, Random random)
    {
        int[] row = [.. Enumerable.Range(random.Next(order.Length), length).Select(position => order[position % order.Length])];
        random.Shuffle(row);
        return row;
    }

    /// <summary>Each starts with column 0, and of two mirror images only one is listed.</summary>
    private static List<int[]> CyclicOrders(int columns)
    {
        List<int[]> orders = [[0]];
        for (var column = 1; column < columns; column++)
        {
            var places = Enumerable.Range(1, column < 3 ? 1 : column);
            orders = [.. orders.SelectMany(order => places.Select(place => (int[])[.. order[..place], column, .. order[place..]]))];
        }

        return orders;
    }

    private static bool IsContiguous(int[] order, int mask)
    {
        var (changes, previous) = (0, order[^1]);
        foreach (var column in order)
        {
            changes += ((mask >> column) ^ (mask >> previous)) & 1;
            previous = column;
        }

        return changes <= 2;
    }

    private static void AssertFits(int[] order, int columns, IReadOnlyList<int[]> rows)
    {
        Assert.True(order.Order().SequenceEqual(Enumerable.Range(0, columns)));
        var next = new int[columns];
        for (var position = 0; position < columns; position++)
        {
            next[order[position]] = order[(position + 1) % columns];
        }

        var holdsOne = new bool[columns];
        foreach (var row in rows)
        {
            Array.ForEach(row, column => holdsOne[column] = true);
            Assert.True(row.Count(column => !holdsOne[next[column]]) <= 1);
            Array.ForEach(row, column => holdsOne[column] = false);
        }
    }
}
