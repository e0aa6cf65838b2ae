using GraphEndpoint.Functions.Spatial;
using GraphEndpoint.Terms.Geometries;
using static GraphEndpoint.Tests.Functions.Spatial.GlobeShapes;

namespace GraphEndpoint.Tests.Functions.Spatial;

public class GlobeTests
{
    private const double DegreeOfEquator = 6378137 * Math.PI / 180;
    private const double QuarterMeridian = 10_001_965.729;

    [Theory]
    [InlineData("POINT(0 0)", "POINT(1 0)", DegreeOfEquator)]
    [InlineData("POINT(179.5 0)", "POINT(-179.5 0)", DegreeOfEquator)]
    [InlineData("POINT(359 0)", "POINT(0 0)", DegreeOfEquator)]
    [InlineData("POINT(0 0)", "POINT(77 90)", QuarterMeridian)]
    [InlineData("POINT(0 0)", "POINT(180 0)", 2 * QuarterMeridian)]
    [InlineData("POINT(10 90)", "POINT(-120 90)", 0)]
    [InlineData("POINT(3 90)", "LINESTRING(-170 0, 170 0)", QuarterMeridian)]
    [InlineData("POINT(-179 0)", "POLYGON((170 -9, 180 -9, 180 7, 170 7, 170 -9))", DegreeOfEquator)]
    [InlineData("POINT(-175 0)", "POLYGON((170 -9, 190 -9, 190 7, 170 7, 170 -9))", 0)]
    [InlineData("LINESTRING(-175 0, -174 1)", "POLYGON((170 -9, 190 -9, 190 7, 170 7, 170 -9))", 0)]
    [InlineData("POINT(0 0)", "POLYGON((-9 -9, 9 -9, 9 9, -9 9, -9 -9), (-1 -5, 3 -5, 3 5, -1 5, -1 -5))", DegreeOfEquator)]
    [InlineData("LINESTRING(-9 0, 9 0)", "LINESTRING(0 -9, 1 9)", 0)]
    [InlineData("<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(0 1)", "POINT(0 0)", DegreeOfEquator)]
    [InlineData("<http://www.opengis.net/def/crs/EPSG/0/3857> POINT(1000 0)", "POINT(0 0)", 1000)]
    public void Distances_are_the_known_ones(string a, string b, double metres)
    {
        Assert.Equal(metres, Globe.Distance(Wkt(a), Wkt(b))!.Value, 0.001);
        Assert.Equal(metres, Globe.Distance(Wkt(b), Wkt(a))!.Value, 0.001);
    }

    [Theory]
    [InlineData("POINT(0 90.1)")]
    [InlineData("LINESTRING(0 0, 0 -91)")]
    [InlineData("POINT(1e20 0)")]
    [InlineData("POINT EMPTY")]
    [InlineData("<urn:mars> POINT(0 0)")]
    public void What_is_not_on_the_globe_has_no_distance(string text)
    {
        Assert.Null(Globe.Distance(Wkt(text), Wkt("POINT(0 0)")));
        Assert.Null(Globe.Distance(0, 0, Wkt(text)));
        Assert.Null(Globe.IsWithin(0, 0, Wkt(text), 1));
    }

    [Fact]
    public void The_distance_is_the_least_between_any_two_points_and_the_bounds_allow_for_it()
    {
        var shapes = new GlobeShapes(1);
        for (var round = 0; round < 300; round++)
        {
            var a = shapes.At(shapes.Place());
            var b = shapes.At(round % 3 == 0 ? shapes.Place() : shapes.PlaceNear(a, shapes.Scale(100, 2e7)));
            var distance = Globe.Distance(a, b)!.Value;
            var (boxA, boxB) = (a.Bounds!.Value, b.Bounds!.Value);
            Assert.Equal(distance, Globe.Distance(b, a));
            Assert.InRange(Globe.LeastDistance(boxA, boxB), 0, distance);
            Assert.Contains(Globe.Around(boxA, distance), box => box.Intersects(boxB));

            // No sample is closer, and one is within a step between samples of being as close.
            var sampled = Samples(a, 8).Min(point => Globe.Distance(point.X, point.Y, b)!.Value);
            var step = GlobeEdge.AllOf(a.Geometry).Max(edge => edge.Span) * 112_000 / 8;
            Assert.True(distance <= sampled + 1e-3 && (distance == 0 || distance >= sampled - step - 1e-3), $"{a.Geometry} {b.Geometry}");
        }
    }

    [Fact]
    public void From_a_point_no_part_of_a_shape_is_closer_than_its_distance()
    {
        var shapes = new GlobeShapes(2);
        for (var round = 0; round < 300; round++)
        {
            var shape = shapes.At(shapes.Place());
            var (x, y) = shapes.PlaceNear(shape, shapes.Scale(1, 2e7));
            var distance = Globe.Distance(x, y, shape)!.Value;
            var sampled = Samples(shape, 100).Min(point => Wgs84.Distance(x, y, point.X, point.Y));
            var step = GlobeEdge.AllOf(shape.Geometry).Max(edge => edge.Span) * 112_000 / 100;
            Assert.True(distance <= sampled + 1e-3 && (distance == 0 || distance >= sampled - step - 1e-3), $"{x} {y} {shape.Geometry}");
        }
    }

    [Fact]
    public void The_shortcuts_agree_with_the_distance_even_at_the_limit()
    {
        var shapes = new GlobeShapes(3);
        for (var round = 0; round < 20_000; round++)
        {
            var place = shapes.Place();
            var shape = round % 20 == 0 ? shapes.At(place) : Shape.OfPoint(place.X, place.Y);
            var (x, y) = round % 3 == 0 ? shapes.Place() : shapes.PlaceNear(shape, shapes.Scale(1e-4, 2.1e7));
            var distance = Globe.Distance(x, y, shape)!.Value;
            Assert.Equal(distance, Globe.Distance(shape, Shape.OfPoint(x, y)));
            foreach (var limit in new[] { distance, Math.BitDecrement(distance), distance * shapes.Between(0.98, 1.02), -1, double.NaN })
            {
                Assert.Equal(distance <= limit, Globe.IsWithin(x, y, shape, limit));
            }

            var boxes = Globe.Around(Box.OfPoint(x, y), distance);
            Assert.True(boxes.Length == 1 || (boxes.Length == 2 && !boxes[0].Intersects(boxes[1])));
            Assert.Contains(boxes, box => box.Intersects(shape.Bounds!.Value));
            Assert.Contains(Globe.Around(shape.Bounds!.Value, distance), box => box.Contains(Box.OfPoint(x, y)));
            var least = Globe.LeastDistance(Box.OfPoint(x, y), shape.Bounds!.Value);
            Assert.InRange(least, shape.IsPlainPoint ? (0.98 * distance) - 1e-5 : 0, distance);
        }
    }

    [Fact]
    public void Lengths_and_areas_are_the_known_ones()
    {
        Assert.Equal(360 * DegreeOfEquator, GlobeMeasures.Length(Wkt("LINESTRING(-180 0, 180 0)").Geometry), 0.001);
        Assert.Equal(QuarterMeridian, GlobeMeasures.Length(Wkt("LINESTRING(5 0, 5 90)").Geometry), 0.001);
        Assert.Equal(510_065_621.724e6, GlobeMeasures.Area(LocalMap.World), 1e3);
        var holed = Wkt("POLYGON((-180 -90, 180 -90, 180 90, -180 90, -180 -90), (0 0, 90 0, 90 90, 0 90, 0 0))");
        Assert.Equal(510_065_621.724e6 * 7 / 8, GlobeMeasures.Area(holed.Geometry), 1e3);
    }

    [Fact]
    public void A_buffer_holds_what_is_within_its_distance_and_no_more()
    {
        var shapes = new GlobeShapes(4);
        for (var round = 0; round < 60; round++)
        {
            CheckBuffer(shapes.At(shapes.Place(), largest: 4), shapes.Scale(100, 5e6), shapes);
        }
    }

    [Theory]
    [InlineData("POINT(0 90)", 1000)]
    [InlineData("POINT(180 0)", 0.5)]
    [InlineData("POINT(30 89)", 111_693.9)]
    [InlineData("POINT(20 10)", 9.2e6)]
    [InlineData("LINESTRING(-180 -80, 180 -80)", 100_000)]
    [InlineData("POLYGON((-180 -90, 180 -90, 180 -70, -180 -70, -180 -90))", 900_000)]
    [InlineData("POLYGON((30 40, 180 45, 180 75, 30 70, 30 40))", 50_000)]
    public void Buffers_are_right_at_the_poles_and_for_continents(string text, double metres) => CheckBuffer(Wkt(text), metres, new(5));

    [Fact]
    public void A_negative_buffer_shrinks_from_the_coast_but_not_from_the_edges_of_the_map()
    {
        var cap = Wkt("POLYGON((-180 -90, 180 -90, 180 -70, -180 -70, -180 -90))").Geometry;
        var shrunk = GlobeBuffer.Of(cap, -Wgs84.Distance(0, -70, 0, -72))!;
        Assert.Equal(360 * 18, shrunk.Area, 2.0);
        Assert.True(GlobeBuffer.Of(Wkt("LINESTRING(0 0, 1 1)").Geometry, -1)!.IsEmpty);
    }

    private static void CheckBuffer(Shape shape, double metres, GlobeShapes shapes)
    {
        var buffer = Shape.Of(GlobeBuffer.Of(shape.Figure.Valid, metres)!, Crs.Crs84);
        Assert.True(buffer.Geometry.IsValid && new Box(-180, -90, 180, 90).Contains(buffer.Bounds!.Value), $"{metres} {shape.Geometry}");
        for (var probe = 0; probe < 40; probe++)
        {
            var (x, y) = shapes.PlaceNear(shape, metres * (probe % 2 == 0 ? shapes.Between(0.97, 1.03) : shapes.Between(0, 3)));
            var share = Globe.Distance(x, y, shape)!.Value / metres;
            var isInside = TopologicalRelation.Named("sfIntersects")!.Holds(x, y, buffer);
            Assert.True(Math.Abs(share - 1) < 0.005 || isInside == share < 1, $"{x} {y} at {share} of {metres} from {shape.Geometry}");
        }
    }
}
