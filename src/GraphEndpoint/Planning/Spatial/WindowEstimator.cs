using GraphEndpoint.Functions.Spatial;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Bundles;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Planning.Spatial;

/// <summary>Estimates what spatial conditions keep (docs/statistics.md). No estimate is zero. For one thread.</summary>
internal sealed class WindowEstimator(DatasetView data, GraphScope? scope)
{
    private const double GuessedShare = 0.01;

    /// <summary>What is left where nothing seems to match, as in a join that no sampled row survives.</summary>
    private const double LeastRows = 0.3;

    /// <summary>The geometries on one side of a spatial join that are tried as windows on the other.</summary>
    private const int MostProbes = 256;

    private readonly Dictionary<(Spread?, Box), double> shares = [];
    private readonly Dictionary<PairKey, double> pairShares = [];

    private TileHistogram Tiles => field ??= new(data.Snapshot.Geometries);

    private PatternSpreads Spreads => field ??= new(data, scope);

    private bool IsGuessing => data.Tuning.SpatialStatistics == SpatialStatistics.None || Tiles.Count == 0;

    /// <summary>The index entries that a search will give.</summary>
    public double CandidatesIn(ReadOnlySpan<Box> windows) =>
        Math.Max(LeastRows, Tiles.Count * (IsGuessing ? GuessedShare : ShareIn(null, windows)));

    /// <summary>Of the rows of a join of patterns, one of which binds a geometry, the share whose geometry meets some windows.</summary>
    public double ShareOf(Variable geometry, ReadOnlySpan<Box> windows, Seq<TriplePattern> patterns) =>
        IsGuessing ? GuessedShare : ShareIn(SpreadOf(geometry, patterns), windows);

    /// <summary>Of all pairs of the rows that bind two geometries, the share whose boxes come within a distance.</summary>
    public double PairShareOf(Variable left, Variable right, double metres, Seq<TriplePattern> patterns)
    {
        if (IsGuessing)
        {
            return GuessedShare;
        }

        // The side with fewer rows is the better known, and tends to have the larger shapes.
        var (one, other) = (SpreadOf(left, patterns), SpreadOf(right, patterns));
        var key = RowsOf(one) <= RowsOf(other) ? new PairKey(one, other, metres, Tiles.Count) : new(other, one, metres, Tiles.Count);
        if (!pairShares.TryGetValue(key, out var share))
        {
            var cache = data.Snapshot.State.Generation.Bundles.Pairs;
            share = pairShares[key] = (double)(cache.Find(key) ?? cache.Add<object>(key, Probe(key.Probing, key.Probed, metres)));
        }

        return share;
    }

    private double Probe(Spread? probing, Spread? probed, double metres)
    {
        var share = 0.0;
        foreach (var (box, weight) in probing?.Representatives(MostProbes) ?? Tiles.Representatives(MostProbes))
        {
            var windows = metres > 0 ? Globe.Around(box, metres) : [box];
            share += weight * Math.Min(1, windows.Sum(window => Measure(probed, window)));
        }

        return Math.Min(1, Math.Max(share, LeastRows / RowsOf(probing) / RowsOf(probed)));
    }

    private double ShareIn(Spread? spread, ReadOnlySpan<Box> windows)
    {
        var sum = 0.0;
        foreach (var window in windows)
        {
            sum += shares.TryGetValue((spread, window), out var share) ? share : shares[(spread, window)] = Measure(spread, window);
        }

        return Math.Min(1, Math.Max(sum, LeastRows / RowsOf(spread)));
    }

    private double Measure(Spread? spread, in Box window) =>
        (spread?.ShareIn(window, Tiles) ?? (Tiles.CountIn(window) / Tiles.Count)) is var share && share > 0 ? share : 0;

    /// <summary>Null stands for all geometries of the index, with one row each.</summary>
    private Spread? SpreadOf(Variable geometry, Seq<TriplePattern> patterns) =>
        data.Tuning.SpatialStatistics == SpatialStatistics.Bundles ? Spreads.Of(geometry, patterns) : null;

    private double RowsOf(Spread? spread) => spread?.Rows ?? Tiles.Count;

    /// <summary>Within a generation the index only grows, so its size tells its states apart.</summary>
    private sealed record PairKey(Spread? Probing, Spread? Probed, double Metres, long Geometries);
}
