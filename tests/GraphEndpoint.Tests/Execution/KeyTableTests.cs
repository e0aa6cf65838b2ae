using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Execution;

public sealed class KeyTableTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void NumbersKeysInOrderOfArrival(int width)
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            var (table, expected, next) = (new KeyTable(width), new Dictionary<string, int>(), 0);
            for (var round = 0; round < 12; round++)
            {
                var count = random.Next(1, 700);
                var columns = Enumerable.Range(0, width).Select(_ => Enumerable.Range(0, count).Select(_ => Draw()).ToArray()).ToArray();
                var keys = Enumerable.Range(0, count).Select(row => columns.Select(column => column[row]).ToArray()).ToArray();
                var numbers = new int[count];
                table.Find(columns, count, numbers);
                Assert.Equal(keys.Select(key => expected.GetValueOrDefault(string.Join(' ', key), KeyTable.Absent)), numbers);

                table.FindOrAdd(columns, count, numbers);
                Array.ForEach(keys, key => expected.TryAdd(string.Join(' ', key), expected.Count));
                Assert.Equal(keys.Select(key => expected[string.Join(' ', key)]), numbers);
                Assert.Equal(keys.Select(key => table.Find(key)), numbers);
                Assert.Equal(keys[^1], table[numbers[^1]].ToArray());
            }

            // Dense, rising, falling or sparse ids, for some seeds with unbound and far ones among them.
            TermId Draw() => (seed % 4, seed / 4 % 3, random.Next(2000)) switch
            {
                (_, > 0, < 20) => TermId.Unbound,
                (_, 2, 20) => InlineValues.OfInteger(random.Next()),
                (0, _, var small) => new((ulong)small),
                (1, _, _) => new(TermTag.Iri, (ulong)(next += random.Next(4))),
                (2, _, _) => InlineValues.OfInteger(next -= random.Next(4)),
                (_, _, var small) => new(TermTag.String, (ulong)small * 1000),
            };
        }
    }
}
