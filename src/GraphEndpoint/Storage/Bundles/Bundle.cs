using GraphEndpoint.Storage.Statistics;

namespace GraphEndpoint.Storage.Bundles;

/// <summary>How the walks from a sample's geometries go on over one more edge.</summary>
/// <param name="FanOuts">For each walk, the matches of this edge alone. So paths that share a prefix count its fan-out once.</param>
/// <param name="Ends">For each walk, one of the nodes that it reaches; else zero.</param>
internal sealed record Bundle(float[] FanOuts, ulong[] Ends)
{
    /// <summary>Whether all walks fare alike, so that the edge has no bearing on where the rows lie.</summary>
    public bool IsEven { get; } = FanOuts.Length == 0 || !FanOuts.AsSpan().ContainsAnyExcept(FanOuts[0]);

    /// <param name="generation">What is walked.</param>
    /// <param name="edge">The edge to follow.</param>
    /// <param name="starts">The node that each walk has reached.</param>
    /// <param name="targets">If the edge closes a cycle, the node that each walk must come back to.</param>
    public static Bundle Of(Generation generation, PathEdge edge, ulong[] starts, ulong[]? targets)
    {
        var reader = new EdgeReader(generation, edge, edge.Direction);
        var (fanOuts, ends) = (new float[starts.Length], new ulong[starts.Length]);
        var seed = (int)edge.Predicate.Bits * Walks.Most;
        for (var walk = 0; walk < starts.Length; walk++)
        {
            var hasEnded = starts[walk] == 0 || targets?[walk] == 0;
            var count = hasEnded ? 0 : reader.Find(starts[walk], targets?[walk] ?? edge.End.Bits);
            if (count > 0)
            {
                fanOuts[walk] = (float)(count * reader.Scale);
                ends[walk] = reader.RowAt((long)(SampleMath.Scatter(seed + walk) % (ulong)count)).Neighbour;
            }
        }

        return new(fanOuts, ends);
    }
}
