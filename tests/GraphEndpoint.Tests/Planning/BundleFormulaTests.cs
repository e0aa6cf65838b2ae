using GraphEndpoint.Storage.Bundles;

namespace GraphEndpoint.Tests.Planning;

public sealed class BundleFormulaTests
{
    // Six geometries, four of which locate something. Each edge has its mean fan-out, and a constant its share of that.
    private static readonly Dictionary<string, float[]> FanOuts = new()
    {
        ["located"] = [1, 1, 1, 1, 0, 0],
        ["station"] = [1, 1, 1, 0, 0, 0],
        ["line"] = [2.5f, 2.5f, 2.5f, 2.5f, 0, 0],
        ["one-line"] = [0.5f, 0.5f, 0.5f, 0.5f, 0, 0],
        ["attached"] = [1, 1, 0, 1, 0, 0],
        ["course"] = [0, 0, 0, 0, 1, 0],
        ["unseen"] = [0, 0, 0, 0, 0, 0],
    };

    [Theory]
    [InlineData("located station", 3)]
    [InlineData("located station line", 7.5)]
    [InlineData("located station line one-line", 3.75)]
    [InlineData("located line attached", 7.5)]
    [InlineData("course unseen", 1)]
    [InlineData("located line unseen attached", 7.5)]
    public void Intersects_geometries_and_multiplies_fan_outs(string edges, double expected)
    {
        float[] rows = [1, 1, 1, 1, 1, 1];

        Assert.Equal(expected, edges.Split(' ').Aggregate(rows, (joined, edge) => BundleFormula.Join(joined, FanOuts[edge])).Sum());
    }

    [Theory]
    [InlineData(100, 115, 100)]
    [InlineData(100, 130, 130)]
    [InlineData(100, 12, 12)]
    public void Believes_a_sample_only_beyond_its_noise(double expected, double hits, double believed) =>
        Assert.Equal(believed, BundleFormula.UnlessRefuted(expected, hits));
}
