using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Planning.Spatial;

/// <summary>Estimates what spatial conditions keep (docs/statistics.md). No estimate is zero. For one thread.</summary>
internal sealed class WindowEstimator(DatasetView data, GraphScope? scope)
{
    private const double GuessedShare = 0.01;

    /// <summary>The index entries that a search will give.</summary>
    public double CandidatesIn(ReadOnlySpan<Box> windows) =>
        Math.Max(1, GuessedShare * (scope?.SoleGraph is { } graph ? data.Snapshot.CountInGraph(graph) : data.Snapshot.Count));

    /// <summary>Of the rows of a join of patterns, one of which binds a geometry, the share whose geometry meets some windows.</summary>
    public double ShareOf(Variable geometry, ReadOnlySpan<Box> windows, Seq<TriplePattern> patterns) => GuessedShare;

    /// <summary>Of all pairs of the rows that bind two geometries, the share whose boxes come within a distance.</summary>
    public double PairShareOf(Variable left, Variable right, double metres, Seq<TriplePattern> patterns) => GuessedShare;
}
