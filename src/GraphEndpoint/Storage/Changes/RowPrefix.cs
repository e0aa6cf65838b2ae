using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Changes;

/// <summary>The rows that begin with some ids: those from <paramref name="First"/> to <paramref name="Last"/>.</summary>
/// <param name="First">The ids, then zeros.</param>
/// <param name="Last">The ids, then the greatest number.</param>
/// <param name="Length">How many ids are given.</param>
internal readonly record struct RowPrefix(Row First, Row Last, int Length)
{
    private const ulong Any = ulong.MaxValue;

    public static RowPrefix All => new(default, new(Any, Any, Any), 0);

    public static RowPrefix Of(ulong first) => new(new(first, 0, 0), new(first, Any, Any), 1);

    public static RowPrefix Of(ulong first, ulong second) => new(new(first, second, 0), new(first, second, Any), 2);

    public static RowPrefix Of(ulong first, ulong second, ulong third) => new(new(first, second, third), new(first, second, third), 3);

    /// <summary>Finds the rows among those with the first id. If there are none, the range is where they would be.</summary>
    public RowRange Narrow(ref TableReader reader, RowRange rows)
    {
        if (Length > 1)
        {
            rows = reader.Narrow(1, rows, rows.Start, First.Second);
        }

        return Length > 2 ? reader.Narrow(2, rows, rows.Start, First.Third) : rows;
    }
}
