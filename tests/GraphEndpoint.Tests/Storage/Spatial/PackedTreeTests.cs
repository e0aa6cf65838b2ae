using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Tests.Storage.Spatial;

public sealed class PackedTreeTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(16, 1)]
    [InlineData(17, 2)]
    [InlineData(256, 2)]
    [InlineData(257, 3)]
    [InlineData(5000, 4)]
    public void Searches_agree_with_brute_force(int count, int height)
    {
        var random = new Random(count);
        var entries = EntriesOf(Enumerable.Range(0, count).Select(_ => random.NextBox(random.Next(3) * 10)));
        var tree = PackedTree.Build(entries);

        Assert.Equal(height, tree.Height);
        BruteForce.AssertHolds(new([tree]), entries, random, searches: 60);
    }

    [Fact]
    public void Equal_boxes_and_extreme_ones_are_all_found()
    {
        var entries = EntriesOf(
        [
            .. Enumerable.Repeat(Box.OfPoint(3, 4), 500),
            .. Enumerable.Range(0, 100).Select(step => Box.OfPoint(step * double.Epsilon, 0)),
            .. Enumerable.Repeat(new Box(double.MinValue, 0, double.MaxValue, 1), 20),
            Box.OfPoint(double.MaxValue, 0),
            Box.OfPoint(double.MinValue, 0),
        ]);

        BruteForce.AssertHolds(new([PackedTree.Build(entries)]), entries, new(1), searches: 20);
    }

    [Fact]
    public void The_order_goes_from_each_cell_of_a_grid_to_a_neighbour()
    {
        var points = PackedTree.Build(EntriesOf(Grid())).Entries.All.ToArray().Select(entry => entry.Box).ToList();

        Assert.All(
            points.Zip(points.Skip(1)),
            step => Assert.Equal(1, Math.Abs(step.First.MinX - step.Second.MinX) + Math.Abs(step.First.MinY - step.Second.MinY)));
    }

    [Fact]
    public void An_outlier_does_not_spoil_the_leaves()
    {
        var tree = PackedTree.Build(EntriesOf([.. Grid(), Box.OfPoint(1e12, 1e12)]));

        Assert.All(tree.Nodes.Slice(0, 256).ToArray(), leaf => Assert.Equal((3.0, 3.0), (leaf.Width, leaf.Height)));
    }

    private static IEnumerable<Box> Grid() =>
        Enumerable.Range(0, 64 * 64).Select(cell => Box.OfPoint(cell % 64, cell / 64));

    private static SpatialEntry[] EntriesOf(IEnumerable<Box> boxes) =>
        [.. boxes.Select((box, number) => new SpatialEntry(box, BruteForce.IdOf(number)))];
}
