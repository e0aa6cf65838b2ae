using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Storage.Statistics;

namespace GraphEndpoint.Storage.Bundles;

/// <summary>The path bundles of one generation. Each is computed when it is first wanted, and may be evicted. Thread-safe.</summary>
internal sealed class BundleStatistics(Generation generation)
{
    // A sample takes up to 100 KB and a bundle 12 KB. A spread takes 4 KB, but keeps its sample.
    private readonly BoundedCache samples = new(128);
    private readonly BoundedCache bundles = new(1024);
    private readonly BoundedCache spreads = new(256);

    /// <summary>For the shares of spatial joins, whose keys hold spreads.</summary>
    public BoundedCache Pairs { get; } = new(64);

    /// <summary>The geometries of the stored tables have the same entries in the index of each snapshot.</summary>
    public GeometrySample SampleOf(PathEdge[] path, SpatialIndex index)
    {
        var key = new PathKey(path);
        return (GeometrySample?)samples.Find(key) ?? samples.Add(key, new GeometrySample(Walks.Of(generation, path), index));
    }

    /// <inheritdoc cref="Bundle.Of"/>
    public Bundle BundleOf(PathEdge edge, ulong[] starts, ulong[]? targets)
    {
        var key = new BundleKey(edge, starts, targets);
        return (Bundle?)bundles.Find(key) ?? bundles.Add(key, Bundle.Of(generation, edge, starts, targets));
    }

    public Spread Join(Spread spread, Bundle bundle)
    {
        if (bundle.IsEven)
        {
            return spread;
        }

        var key = new SpreadKey(spread, bundle.FanOuts);
        return (Spread?)spreads.Find(key) ?? spreads.Add(key, spread.Join(bundle));
    }

    private sealed record BundleKey(PathEdge Edge, ulong[] Starts, ulong[]? Targets);

    private sealed record SpreadKey(Spread Spread, float[] FanOuts);

    private sealed record PathKey(PathEdge[] Edges)
    {
        public bool Equals(PathKey? other) => other is not null && Edges.AsSpan().SequenceEqual(other.Edges);

        public override int GetHashCode() => HashCode.Combine(Edges[0], Edges[^1], Edges.Length);
    }
}
