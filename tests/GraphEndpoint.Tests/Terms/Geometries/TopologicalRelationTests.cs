using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Operation.RelateNG;

namespace GraphEndpoint.Tests.Terms.Geometries;

public class TopologicalRelationTests
{
    private const string Square = "POLYGON((0 0,4 0,4 4,0 4,0 0))";

    [Theory]
    [InlineData(Square, "POLYGON((4 4,4 0,2 0,0 0,0 4,4 4))", "ehEquals rcc8eq sfContains sfEquals sfIntersects sfWithin")]
    [InlineData("POLYGON((5 5,6 5,6 6,5 5))", Square, "ehDisjoint rcc8dc sfDisjoint")]
    [InlineData("POLYGON((4 4,6 5,6 6,4 4))", Square, "ehMeet rcc8ec sfIntersects sfTouches")]
    [InlineData("POLYGON((3 3,6 5,6 6,3 3))", Square, "ehOverlap rcc8po sfIntersects sfOverlaps")]
    [InlineData("POLYGON((0 0,2 0,2 2,0 0))", Square, "ehCoveredBy rcc8tpp sfIntersects sfWithin")]
    [InlineData("POLYGON((1 1,2 1,2 2,1 1))", Square, "ehInside rcc8ntpp sfIntersects sfWithin")]
    [InlineData(Square, "POLYGON((0 0,2 0,2 2,0 0))", "ehCovers rcc8tppi sfContains sfIntersects")]
    [InlineData(Square, "POLYGON((1 1,2 1,2 2,1 1))", "ehContains rcc8ntppi sfContains sfIntersects")]
    [InlineData("POINT(1 1)", Square, "ehInside sfIntersects sfWithin")]
    [InlineData("POINT(0 1)", Square, "ehMeet sfIntersects sfTouches")]
    [InlineData("POINT(1 2)", "<EPSG:4326> POINT(2 1)", "ehEquals sfContains sfEquals sfIntersects sfWithin")]
    [InlineData("LINESTRING(2 2,6 2)", Square, "ehOverlap sfCrosses sfIntersects")]
    [InlineData("LINESTRING(0 0,2 2)", "LINESTRING(0 2,2 0)", "ehOverlap sfCrosses sfIntersects")]
    [InlineData("LINESTRING(0 0,2 2)", "LINESTRING(1 1,3 3)", "ehOverlap sfIntersects sfOverlaps")]
    [InlineData("LINESTRING(0 0,2 2)", "LINESTRING(5 5,6 6)", "ehDisjoint sfDisjoint")]
    [InlineData("POINT EMPTY", Square, "ehDisjoint sfDisjoint")]
    [InlineData("POINT EMPTY", "", "ehDisjoint ehEquals sfDisjoint sfEquals")]
    [InlineData("<urn:mars> POINT(1 1)", $"<urn:mars> {Square}", "ehInside sfIntersects sfWithin")]
    [InlineData("POINT(3 1)", "MULTIPOLYGON(((0 0,5 0,5 5,0 0)),((0 0,6 0,6 6,0 0)))", "ehInside sfIntersects sfWithin")]
    public void JustTheseRelationsHold(string a, string b, string names)
    {
        var holding = RelationFamilies.ByName.Where(pair => pair.Value.Holds(Parse(a), Parse(b))!.Value).Select(pair => pair.Key);
        Assert.Equal(names, string.Join(' ', holding.Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void AnUnknownCrsRelatesToNoOther()
    {
        var disjoint = TopologicalRelation.Named("sfDisjoint")!;
        Assert.Null(disjoint.Holds(Parse("<urn:mars> POINT(1 1)"), Parse(Square)));
        Assert.Null(disjoint.Holds(1, 1, Parse($"<urn:mars> {Square}")));
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.1)]
    public void PointsGetTheMatrixThatTheLibraryComputes(double step)
    {
        var random = new Random(2);
        for (var round = 0; round < 150; round++)
        {
            var shape = RandomShape(random, step);
            for (var point = 0; point < 60 && shape.Geometry.IsValid; point++)
            {
                var (x, y) = (random.Next(17) / 2.0 * step, random.Next(17) / 2.0 * step);
                var matrix = RelateNG.Relate(Shape.OfPoint(x, y).Geometry, shape.Geometry).ToString();
                Assert.True(TopologicalRelation.OfPattern(matrix)!.Holds(x, y, shape), $"{x} {y} {shape.Geometry} {matrix}");
            }
        }
    }

    [Fact]
    public void AnswersDependNeitherOnOrderNorOnPreparation()
    {
        var random = new Random(3);
        Crs[] systems = [Crs.Crs84, Crs.Crs84, Crs.Epsg4326, Crs.WebMercator];
        var shapes = Enumerable.Range(0, 24).Select(_ => RandomShape(random, 1).In(systems[random.Next(systems.Length)])!).ToArray();
        Parallel.ForEach(shapes, a =>
        {
            foreach (var b in shapes)
            {
                foreach (var (name, relation) in RelationFamilies.ByName)
                {
                    var holds = relation.Holds(a.With(a.Native), b.With(b.Native));
                    var isSame = holds is not null && holds == relation.Holds(a, b) && holds == relation.Converse.Holds(b, a);
                    var needsBounds = holds == true && relation.NeedsContact;
                    if (!isSame || (needsBounds && !a.Bounds!.Value.Intersects(b.Bounds!.Value)))
                    {
                        Assert.Fail($"{name} {holds} {a.ToLiteral()} {b.ToLiteral()}");
                    }
                }
            }
        });
    }

    [Fact]
    public void LocatingAPointAllocatesNothing()
    {
        var within = TopologicalRelation.Named("sfWithin")!;
        var shape = Parse("POLYGON((0 0,4 1,2 4,0 0))");
        Assert.True(within.Holds(2, 2, shape));
        Assert.False(within.Holds(1, 2, shape));
        var before = GC.GetAllocatedBytesForCurrentThread();
        var (inside, onEdge) = (within.Holds(2, 1, shape), within.Holds(2, 0.5, shape));
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal((true, false), (inside, onEdge));
    }

    [Fact]
    public void CombsThatCrossMillionsOfTimesAreAnError()
    {
        var teeth = Enumerable.Range(0, 3000).Select(tooth => (Along: tooth, Across: tooth % 2 * 3000)).ToArray();
        var upright = Parse($"LINESTRING({string.Join(',', teeth.Select(at => $"{at.Along} {at.Across}"))})");
        var lying = Parse($"LINESTRING({string.Join(',', teeth.Select(at => $"{at.Across} {at.Along}"))})");
        Assert.Null(TopologicalRelation.Named("sfTouches")!.Holds(upright, lying));
    }

    private static Shape Parse(string wkt) => Shape.Parse(new Literal(wkt, Geo.WktLiteral))!;

    /// <summary>On a small grid, so that vertices and edges often coincide. Some polygons are invalid.</summary>
    private static Shape RandomShape(Random random, double step)
    {
        string Position() => FormattableString.Invariant($"{random.Next(9) * step} {random.Next(9) * step}");
        string Positions(int count) => string.Join(',', Enumerable.Range(0, count).Select(_ => Position()));
        string Polygon(int corners)
        {
            var start = Position();
            return $"POLYGON(({start},{Positions(corners - 1)},{start}))";
        }

        var shape = Parse(random.Next(8) switch
        {
            0 => $"POINT({Position()})",
            1 => $"MULTIPOINT({Positions(3)})",
            2 => $"LINESTRING({Positions(random.Next(2, 5))})",
            3 => $"GEOMETRYCOLLECTION({Polygon(3)},POINT({Position()}))",
            _ => Polygon(random.Next(3, 9)),
        });
        return random.Next(6) switch
        {
            0 => shape.With(shape.Geometry.Envelope),
            1 or 2 => shape.With(shape.Figure.Valid),
            _ => shape,
        };
    }
}
