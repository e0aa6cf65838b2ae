using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Statistics;

/// <summary>The keys of a leading column that have several times the usual number of rows, and a notable share of all.</summary>
/// <param name="Keys">Ascending.</param>
/// <param name="Counts">Their exact numbers of rows.</param>
internal sealed record FrequentValues(ulong[] Keys, float[] Counts)
{
    /// <summary>A key is found if it lies under two of so many evenly spaced rows.</summary>
    private const int Probes = 512;

    private const int LeastSkew = 2;

    public static FrequentValues None { get; } = new([], []);

    public static FrequentValues Of(KeyColumn column)
    {
        if (column.Count <= column.Distinct)
        {
            return None;
        }

        var reader = new TableReader(column.Table);
        var probes = (int)Math.Min(Probes, column.Count);
        var (keys, counts) = (new ulong[probes / 2], new float[probes / 2]);
        var found = 0;
        var (previous, counted) = (0UL, 0UL);
        for (var probe = 0; probe < probes; probe++)
        {
            var key = KeyNear(ref reader, column.Count * probe / probes);
            if (key == previous && key != counted)
            {
                counted = key;
                (keys[found], counts[found]) = (key, reader.Find(key).Count);
                found += (double)counts[found] * column.Distinct > LeastSkew * column.Count ? 1 : 0;
            }

            previous = key;
        }

        return new(keys[..found], counts[..found]);
    }

    /// <summary>In a large table the directory is fine enough, which spares reading and verifying pages all over the file.</summary>
    private static unsafe ulong KeyNear(ref TableReader reader, long row) =>
        reader.Table.RowCount >= Probes * Table.BlockRows ? reader.Table.LastIds(0)[row >> Table.BlockBits] : reader.Get(0, row);
}
