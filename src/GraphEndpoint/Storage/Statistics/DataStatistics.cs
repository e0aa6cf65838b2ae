using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Statistics;

/// <summary>The statistics of one generation's tables. Each is computed when it is first wanted. Thread-safe.</summary>
internal sealed class DataStatistics
{
    public const int LargestSample = 256;

    private const int SmallestSample = 32;

    /// <summary>Constants change from query to query, so sampling their rows must cost much less than joining them.</summary>
    private const int RowsPerSampledRow = 8;

    // Apart, so that a stream of new constants cannot evict what is known of the predicates. No entry is much over 4 KB.
    private readonly BoundedCache ofPredicates = new(2048);
    private readonly BoundedCache ofConstants = new(2048);

    /// <summary>For what the planner derives from the tables and a query's constants. Keys and values must be small.</summary>
    public BoundedCache Derived => ofConstants;

    public KeySample SampleOf(KeyColumn column)
    {
        var cache = column.IsLeading ? ofPredicates : ofConstants;
        var size = column.IsLeading ? LargestSample : (int)Math.Clamp(column.Count / RowsPerSampledRow, SmallestSample, LargestSample);
        return (KeySample?)cache.Find(column) ?? cache.Add(column, KeySample.Of(column, size));
    }

    public FrequentValues FrequentValuesOf(KeyColumn column)
    {
        if (!column.IsLeading)
        {
            return FrequentValues.None;
        }

        return (FrequentValues?)ofPredicates.Find(column.Table) ?? ofPredicates.Add(column.Table, FrequentValues.Of(column));
    }

    /// <summary>Neither column may be empty.</summary>
    public Overlap OverlapOf(KeyColumn driver, KeyColumn partner)
    {
        var cache = driver.IsLeading && partner.IsLeading ? ofPredicates : ofConstants;
        var key = new ColumnPair(driver, partner);
        if (cache.Find(key) is Overlap known)
        {
            return known;
        }

        var sample = SampleOf(driver);
        return cache.Add(key, Overlap.Of(driver, sample, partner, sample.IsComplete ? FrequentValues.None : FrequentValuesOf(partner)));
    }

    /// <inheritdoc cref="PairSample.DegreesIn"/>
    public float[] DegreesOf(Table forward, Direction end, KeyColumn partner)
    {
        var cache = partner.IsLeading ? ofPredicates : ofConstants;
        var key = new PairsKey(forward, (int)end, partner);
        return (float[]?)cache.Find(key) ?? cache.Add(key, PairSampleOf(forward).DegreesIn(partner, end));
    }

    /// <inheritdoc cref="PairSample.PairsIn"/>
    public double PairsOf(Table forward, Table other)
    {
        var key = new PairsKey(forward, End: -1, other);
        return (double)(ofPredicates.Find(key) ?? ofPredicates.Add<object>(key, PairSampleOf(forward).PairsIn(other)));
    }

    private PairSample PairSampleOf(Table forward)
    {
        var key = new PairsKey(forward, End: -1, Partner: null);
        return (PairSample?)ofPredicates.Find(key) ?? ofPredicates.Add(key, PairSample.Of(forward, LargestSample));
    }

    private sealed record ColumnPair(KeyColumn Driver, KeyColumn Partner);

    private sealed record PairsKey(Table Forward, int End, object? Partner);
}
