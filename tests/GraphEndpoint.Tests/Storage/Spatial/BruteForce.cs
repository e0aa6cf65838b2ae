using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Tests.Storage.Spatial;

/// <summary>Compares the searches of an index with going through a list.</summary>
internal static class BruteForce
{
    public static Box Everything => new(double.NegativeInfinity, double.NegativeInfinity, double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>On a coarse grid, so that edges often touch.</summary>
    public static Box NextBox(this Random random, int largest)
    {
        var (x, y) = (random.Next(-100, 100) / 2.0, random.Next(-100, 100) / 2.0);
        return new(x, y, x + random.Next(largest + 1), Math.Min(90, y + random.Next(largest + 1)));
    }

    public static List<SpatialEntry> ReadAll(this SpatialCursor cursor, Box window, int batchSize = 50)
    {
        var (batch, entries) = (new SpatialEntry[batchSize], new List<SpatialEntry>());
        cursor.Search(window);
        for (var count = batchSize; count == batchSize; entries.AddRange(batch.AsSpan(0, count)))
        {
            count = cursor.Read(batch);
        }

        Assert.Equal(0, cursor.Read(batch));
        return entries;
    }

    public static void AssertHolds(BoxIndex index, IReadOnlyList<SpatialEntry> expected, Random random, int searches)
    {
        Assert.Equal(expected.Count, index.Count);
        Assert.All(expected, entry => Assert.True(index.Extent?.Contains(entry.Box)));
        var cursor = index.Open();
        for (var search = 0; search < searches; search++)
        {
            var window = search == 0 ? Everything : random.NextBox(1 << random.Next(8));
            AssertSame(expected.Where(entry => entry.Box.Intersects(window)), cursor.ReadAll(window, 1 + random.Next(300)));
        }

        var target = random.NextBox(0);
        List<SpatialEntry> found = [];
        cursor.Nearest(box => Distance(box, target));
        foreach (var distance in expected.Select(entry => Distance(entry.Box, target)).Order())
        {
            Assert.True(cursor.TryReadNearest(out var entry, out var bound) && bound == distance && Distance(entry.Box, target) == bound);
            found.Add(entry);
        }

        Assert.False(cursor.TryReadNearest(out _, out _));
        AssertSame(expected, found);
    }

    public static TermId IdOf(int number) => new((ulong)number + 1);

    private static void AssertSame(IEnumerable<SpatialEntry> expected, IEnumerable<SpatialEntry> found) =>
        Assert.True(expected.OrderBy(entry => entry.Id).SequenceEqual(found.OrderBy(entry => entry.Id)), "The entries differ.");

    private static double Distance(Box box, Box point) =>
        Math.Abs(Math.Clamp(point.MinX, box.MinX, box.MaxX) - point.MinX)
        + Math.Abs(Math.Clamp(point.MinY, box.MinY, box.MaxY) - point.MinY);
}
