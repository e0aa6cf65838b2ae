using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Changes;

/// <summary>The rows that begin with some ids: those from <paramref name="First"/> to <paramref name="Last"/>.</summary>
/// <param name="First">The ids, then zeros.</param>
/// <param name="Last">The ids, then the greatest number.</param>
/// <param name="Length">How many ids are given; none for a range of first ids.</param>
internal readonly record struct RowPrefix(Row First, Row Last, int Length)
{
    private const ulong Any = ulong.MaxValue;

    public static RowPrefix Of(IdRange firsts) => new(new(firsts.First.Bits, 0, 0), new(firsts.Last.Bits, Any, Any), 0);

    public static RowPrefix Of(ulong first, IdRange seconds) =>
        new(new(first, seconds.First.Bits, 0), new(first, seconds.Last.Bits, Any), 1);

    public static RowPrefix Of(ulong first) => new(new(first, 0, 0), new(first, Any, Any), 1);

    public static RowPrefix Of(ulong first, ulong second) => new(new(first, second, 0), new(first, second, Any), 2);

    public static RowPrefix Of(ulong first, ulong second, ulong third) => new(new(first, second, third), new(first, second, third), 3);

    /// <summary>Finds the rows. If there are none, the range is where they would be.</summary>
    public RowRange Find(ref TableReader reader, ref KeyFinder keys)
    {
        if (Length == 0)
        {
            return reader.Between(0, keys.Range, new(new(First.First), new(Last.First)));
        }

        var rows = keys.Find(ref reader, First.First);
        if (Length > 1)
        {
            rows = reader.Narrow(1, rows, rows.Start, First.Second);
        }
        else if (Last.Second != Any)
        {
            rows = reader.Between(1, rows, new(new(First.Second), new(Last.Second)));
        }

        return Length > 2 ? reader.Narrow(2, rows, rows.Start, First.Third) : rows;
    }
}
