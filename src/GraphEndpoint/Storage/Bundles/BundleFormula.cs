using GraphEndpoint.Storage.Statistics;

namespace GraphEndpoint.Storage.Bundles;

/// <summary>Combines the evidence of paths and of tiles.</summary>
internal static class BundleFormula
{
    /// <summary>What is expected counts as much as so many sampled geometries.</summary>
    private const double PriorHits = 2;

    /// <summary>
    /// The rows of each geometry once one more edge is joined: this intersects the paths' geometries and multiplies their fan-outs.
    /// If no geometry is left, the sample has missed the few that match, and the paths that were found still tell where they lie.
    /// </summary>
    public static float[] Join(float[] rows, ReadOnlySpan<float> fanOuts)
    {
        float[] joined = [.. rows];
        SampleMath.Multiply(joined, fanOuts);
        return joined.AsSpan().ContainsAnyExcept(0f) ? joined : rows;
    }

    /// <summary>What was expected, unless the hits of a sample differ from that by more than two standard deviations.</summary>
    public static double UnlessRefuted(double expected, double hits) =>
        Math.Abs(hits - expected) <= 2 * Math.Sqrt(expected) ? expected : hits;

    /// <summary>The mean of a Poisson rate, given what was expected and the hits of a sample.</summary>
    public static double Blend(double expected, double hits) => expected * (hits + PriorHits) / (expected + PriorHits);

    /// <summary>Instead, for rows that keep to some regions: no hit where many were expected is the mark of a border.</summary>
    public static double BeyondBorder(double expected) => expected / (1 + (expected * expected));
}
