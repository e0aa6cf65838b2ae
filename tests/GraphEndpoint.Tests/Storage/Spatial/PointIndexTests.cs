using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Tests.Storage.Spatial;

public sealed class PointIndexTests
{
    private static readonly Iri Latitude = new(Geo.Latitude);
    private static readonly Iri Longitude = new(Geo.Longitude);

    [Theory]
    [InlineData(1, 20)]
    [InlineData(2, 300)]
    public void Every_snapshot_has_each_point_once(int seed, int subjects)
    {
        var random = new Random(seed);
        using var store = Store.CreateTemporary();
        for (var step = 0; step < 40; step++)
        {
            using var before = store.Acquire();
            var insertions = Enumerable.Range(0, random.Next(40)).Select(_ => NextQuad(random, subjects)).ToList();
            store.Write(transaction => transaction.Change(before.Quads().Where(_ => random.Next(15) == 0), insertions));
            if (random.Next(5) == 0)
            {
                store.Merge();
            }

            using var after = store.Acquire();
            AssertIndexed(after, random);
            AssertIndexed(before, random);
        }
    }

    private static Quad NextQuad(Random random, int subjects) => new(
        QuadGenerator.Name("node", random.Next(subjects)),
        random.Next(2) == 0 ? Latitude : Longitude,
        random.Next(8) == 0 ? new Literal("none") : Literal.Of((long)random.Next(-50, 50)),
        random.Next(2) == 0 ? null : QuadGenerator.Name("graph", random.Next(2)));

    private static void AssertIndexed(Snapshot snapshot, Random random)
    {
        if (snapshot.FindRelation(snapshot.IdOf(Latitude)) is not { } latitudes
            || snapshot.FindRelation(snapshot.IdOf(Longitude)) is not { } longitudes)
        {
            return;
        }

        var numbers = Enumerable.Range(-50, 100).ToDictionary(number => snapshot.IdOf(Literal.Of((long)number)), number => (double)number);
        var rows = snapshot.Quads().Select(quad => (quad.Subject, quad.Predicate, Id: snapshot.IdOf(quad.Object)))
            .Where(row => numbers.ContainsKey(row.Id)).ToLookup(row => row.Predicate);
        var subjects =
            from y in rows[Latitude]
            join x in rows[Longitude] on y.Subject equals x.Subject
            group Box.OfPoint(numbers[x.Id], numbers[y.Id]) by y.Subject into points
            select new SpatialEntry(points.Aggregate((all, point) => all.Union(point)), snapshot.IdOf(points.Key));
        var literals = rows[Latitude].Select(row => new SpatialEntry(Box.OfPoint(numbers[row.Id], numbers[row.Id]), row.Id)).Distinct();

        BruteForce.AssertHolds(snapshot.PointsOf(latitudes, longitudes, OfPair), [.. subjects], random, searches: 4);
        BruteForce.AssertHolds(snapshot.PointsOf(latitudes, OfLiteral), [.. literals], random, searches: 4);

        bool OfPair(TermId latitude, TermId longitude, out double x, out double y)
        {
            y = 0;
            return numbers.TryGetValue(longitude, out x) && numbers.TryGetValue(latitude, out y);
        }

        bool OfLiteral(TermId literal, out double x, out double y) => OfPair(literal, literal, out x, out y);
    }
}
