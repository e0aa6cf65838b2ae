using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Tests.Storage.Spatial;

/// <summary>Statements with geometries, and a check of the index against the dictionary.</summary>
internal static class GeometryData
{
    public static Quad WithWkt(int number, string text) =>
        new(QuadGenerator.Name("node", number), new Iri(Geo.AsWkt), new Literal(text, Geo.WktLiteral));

    public static List<Quad> NextQuads(this Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => NextQuad(random))];

    public static void AssertIndexed(Snapshot snapshot, Random random)
    {
        var (index, decoder) = (snapshot.Geometries, snapshot.Dictionary.CreateDecoder());
        List<SpatialEntry> entries = [];
        List<TermId> unplaced = [];
        for (var ordinal = 0UL; ordinal < (ulong)snapshot.Dictionary.Count; ordinal++)
        {
            var key = decoder.Decode(new(TermTag.Iri, ordinal));
            var (id, shape) = (new TermId(key.Tag, ordinal), Shape.Parse(key));
            Assert.Equal(shape?.Bounds is not null, index.TryFind(id, out var entry));
            Assert.Equal(shape?.Bounds, index.ShapeOf(id)?.Bounds);
            if (shape?.Bounds is { } bounds)
            {
                Assert.True(entry.Id == id && entry.IsPlainPoint == shape.IsPlainPoint && index.EntryAt(index.RankOf(id)) == entry);
                Assert.True(entry.Box == bounds || entry.Box == bounds with { MaxX = Math.BitIncrement(bounds.MaxX) });
                entries.Add(entry);
            }
            else if (Shape.IsGeometry(key))
            {
                unplaced.Add(id);
            }
        }

        Assert.False(index.TryFind(new(TermTag.TypedLiteral, (ulong)snapshot.Dictionary.Count), out _));
        Assert.Equal(unplaced, index.Unplaced);
        Assert.Equal(entries.Select(entry => entry.Id), index.PlacedRanges.SelectMany(IdsIn));
        Assert.All(index.PlacedRanges.Zip(index.PlacedRanges.Skip(1)), two => Assert.True(two.First.Last.Bits + 1 < two.Second.First.Bits));
        BruteForce.AssertHolds(index, entries, random, searches: 5);
    }

    private static IEnumerable<TermId> IdsIn(IdRange range) =>
        Enumerable.Range(0, (int)(range.Last.Bits - range.First.Bits) + 1).Select(offset => new TermId(range.First.Bits + (ulong)offset));

    private static Quad NextQuad(Random random)
    {
        var (x, y, east, north) = random.NextBox(20);
        var quad = WithWkt(random.Next(1000), "");
        return quad with
        {
            Object = random.Next(12) switch
            {
                0 => Typed($"LINESTRING({x} {y}, {east} {north})"),
                1 => Typed($"POLYGON(({x} {y}, {east + 1} {y}, {x} {north + 1}, {x} {y}))"),
                2 => Typed($"MULTIPOINT(({x} {y}))"),
                3 => Typed($"POINT({x} oops"),
                4 => Typed($"<urn:unknown> POINT({x} {y})"),
                5 => Typed($"{{\"type\":\"Point\",\"coordinates\":[{x},{y}]}}", Geo.GeoJsonLiteral),
                6 => Typed($"<gml:Point xmlns:gml='http://www.opengis.net/gml/3.2'><gml:pos>{x} {y}</gml:pos></gml:Point>", Geo.GmlLiteral),
                7 => Typed($"POINT({x} {y})", Geo.Namespace + (x < 0 ? "kmlLiteral" : "wktLiterals")),
                _ => Typed($"POINT({x} {y})"),
            },
        };
    }

    private static Literal Typed(FormattableString text, string datatype = Geo.WktLiteral) =>
        new(FormattableString.Invariant(text), datatype);
}
