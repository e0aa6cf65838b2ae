using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Tests.Terms.Geometries;

public class GeometryLiteralTests
{
    private const string Ring = "<LinearRing><posList>0 0 4 0 4 4 0 0</posList></LinearRing>";
    private const string Triangle = "POLYGON((0 0,4 0,4 4,0 0))";

    private static readonly string[] Samples =
    [
        "POINT(1.5 -0.1)", "POINT Z (1 2 3)", "POINT EMPTY", "LINESTRING(0 0,1E-07 0.30000000000000004)", "LINESTRING EMPTY",
        "POLYGON((0 0,9 0,9 9,0 0),(5 1,8 1,8 4,5 1))", "POLYGON EMPTY", "MULTIPOINT((1 2),(3 4))", "MULTILINESTRING Z ((0 0 1,1 1 2))",
        "MULTIPOLYGON(((0 0,4 0,4 4,0 0)),((5 5,6 5,6 6,5 5)))", "GEOMETRYCOLLECTION EMPTY",
        "GEOMETRYCOLLECTION(POINT(1 2),GEOMETRYCOLLECTION(LINESTRING(0 0,1 1)))",
    ];

    [Theory]
    [InlineData("\n point ( +1.0\t2e0 ) ", "POINT(1 2)")]
    [InlineData("Point(-0 .5)", "POINT(0 0.5)")]
    [InlineData("POINT(1 2 3)", "POINT Z (1 2 3)")]
    [InlineData("POINTM(1 2 3)", "POINT M (1 2 3)")]
    [InlineData("LINESTRING zm(1 2 3 4, 5 6 7 8)", "LINESTRING ZM (1 2 3 4,5 6 7 8)")]
    [InlineData("MULTIPOINT(1 2, (3 4), EMPTY)", "MULTIPOINT((1 2),(3 4),EMPTY)")]
    [InlineData("", "GEOMETRYCOLLECTION EMPTY")]
    [InlineData("<urn:ogc:def:crs:OGC:1.3:CRS84>POINT(1 2)", "POINT(1 2)")]
    [InlineData("<urn:ogc:def:crs:EPSG::4326> POINT(1 2)", "<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(1 2)")]
    [InlineData("<urn:mars> POINT(1 2)", "<urn:mars> POINT(1 2)")]
    [InlineData("<gml:Point><gml:name>A</gml:name><gml:pos>1 2</gml:pos></gml:Point>", "POINT(1 2)", Geo.GmlLiteral)]
    [InlineData("<Point><coord><X>1</X><Y>2</Y></coord></Point>", "POINT(1 2)", Geo.GmlLiteral)]
    [InlineData("<LineString><coordinates>1,2 3, 4</coordinates></LineString>", "LINESTRING(1 2,3 4)", Geo.GmlLiteral)]
    [InlineData("<Point><coordinates cs=' ' ts=';' decimal=','>1,5 2</coordinates></Point>", "POINT(1.5 2)", Geo.GmlLiteral)]
    [InlineData("<LineString srsDimension='3'><posList>1 2 3 4 5 6</posList></LineString>", "LINESTRING Z (1 2 3,4 5 6)", Geo.GmlLiteral)]
    [InlineData($"<Polygon><outerBoundaryIs>{Ring}</outerBoundaryIs></Polygon>", Triangle, Geo.GmlLiteral)]
    [InlineData(
        $"<Surface><patches><PolygonPatch><exterior>{Ring}</exterior></PolygonPatch></patches></Surface>", Triangle, Geo.GmlLiteral)]
    [InlineData(
        "<Curve><segments><LineStringSegment><posList>0 0 1 1</posList></LineStringSegment>"
            + "<LineStringSegment><pos>1 1</pos><pos>2 0</pos></LineStringSegment></segments></Curve>",
        "LINESTRING(0 0,1 1,2 0)",
        Geo.GmlLiteral)]
    [InlineData(
        "<Envelope><lowerCorner>0 0</lowerCorner><upperCorner>1 2</upperCorner></Envelope>",
        "POLYGON((0 0,0 2,1 2,1 0,0 0))",
        Geo.GmlLiteral)]
    [InlineData("""{"coordinates": [1, 2], "bbox": [1, 2, 1, 2], "type": "Point"}""", "POINT(1 2)", Geo.GeoJsonLiteral)]
    public void ReadsEachSpelling(string text, string wkt, string datatype = Geo.WktLiteral)
    {
        var shape = Shape.Parse(new Literal(text, datatype), out var reason);
        Assert.Null(reason);
        Assert.Equal(wkt, shape!.ToLiteral(GeometryFormat.Wkt)!.LexicalForm);
    }

    [Theory]
    [InlineData("POINT(1)", "finite number at character 8")]
    [InlineData("POINT(NaN 1)", "finite number")]
    [InlineData("POINT(1e999 1)", "finite number")]
    [InlineData("POINT(1-2)", "finite number")]
    [InlineData("POINT Z (1 2)", "finite number")]
    [InlineData("POINT(1 2) x", "the end")]
    [InlineData("POINT(1 2,3 4)", "only one")]
    [InlineData("LINESTRING(1 2)", "at least 2")]
    [InlineData("LINESTRING(1 2,3 4 5)", "',' or ')'")]
    [InlineData("POLYGON((0 0,1 0,1 1,0 1))", "end where it starts")]
    [InlineData("<urn:x POINT(1 2)", "CRS")]
    [InlineData("CIRCLE(1 2)", "type of geometry")]
    [InlineData("<!DOCTYPE Point [<!ENTITY a '1 2'>]><Point><pos>&a;</pos></Point>", "DTD", Geo.GmlLiteral)]
    [InlineData("<Point>1 2</Point>", "text outside", Geo.GmlLiteral)]
    [InlineData("<LineString><posList>1 2 3</posList></LineString>", "1 numbers", Geo.GmlLiteral)]
    [InlineData("<Curve><segments><Arc/></segments></Curve>", "Arc is not supported", Geo.GmlLiteral)]
    [InlineData("<MultiPoint><pointMember href='#a'/></MultiPoint>", "links", Geo.GmlLiteral)]
    [InlineData($"<Polygon><interior>{Ring}</interior></Polygon>", "one exterior", Geo.GmlLiteral)]
    [InlineData("""{"type": "Feature"}""", "Feature", Geo.GeoJsonLiteral)]
    [InlineData("""{"type": "Point", "coordinates": ["1", 2]}""", "number", Geo.GeoJsonLiteral)]
    [InlineData("""{"type": "Point", "crs": {"properties": {"name": "EPSG:3857"}}}""", "longitude", Geo.GeoJsonLiteral)]
    public void SaysWhyALiteralIsIllFormed(string text, string cause, string datatype = Geo.WktLiteral)
    {
        Assert.Null(Shape.Parse(new Literal(text, datatype), out var reason));
        Assert.Contains(cause, reason);
    }

    [Theory]
    [InlineData("GEOMETRYCOLLECTION(", ")", Geo.WktLiteral)]
    [InlineData("<MultiGeometry><geometryMember>", "</geometryMember></MultiGeometry>", Geo.GmlLiteral)]
    [InlineData("""{"type":"GeometryCollection","geometries":[""", "]}", Geo.GeoJsonLiteral)]
    public void RefusesDeepNesting(string open, string close, string datatype)
    {
        var text = string.Concat(Enumerable.Repeat(open, 50_000).Concat(Enumerable.Repeat(close, 50_000)));
        Assert.Null(Shape.Parse(new Literal(text, datatype)));
    }

    [Fact]
    public void EveryFormatReadsWhatItWrites()
    {
        foreach (var (wkt, literal) in Written())
        {
            Assert.Equal(wkt, Shape.Parse(literal)?.ToLiteral(GeometryFormat.Wkt)?.LexicalForm);
        }
    }

    [Fact]
    public void DamagedLiteralsAreReadOrRefusedAndThePointPathAgrees()
    {
        var random = new Random(1);
        var literals = Written().Select(pair => pair.Literal).ToArray();
        for (var round = 0; round < 2000; round++)
        {
            var literal = literals[random.Next(2) == 0 ? 0 : random.Next(literals.Length)];
            var text = literal.LexicalForm;
            var piece = text.Substring(random.Next(text.Length - 2), random.Next(3));
            var at = random.Next(text.Length - 2);
            var damaged = new Literal(text.Remove(at, random.Next(3)).Insert(at, piece), literal.Datatype);

            var shape = Shape.Parse(damaged, out var reason);
            Assert.True(shape is null ? reason is not null : shape.ToLiteral() is not null, damaged.LexicalForm);
            if (Shape.TryParsePoint(new TermKey(TermKey.Encode(damaged)), out var x, out var y))
            {
                Assert.Equal(Box.OfPoint(x, y), shape?.Bounds);
            }
        }
    }

    [Fact]
    public void BoundsAreInLongitudeAndLatitude()
    {
        static Box? BoundsOf(string text) => Shape.Parse(new Literal(text, Geo.WktLiteral))!.Bounds;

        Assert.Equal(Box.OfPoint(2, 48), BoundsOf("<EPSG:4326> POINT(48 2)"));
        Assert.Equal(85.0511287798, BoundsOf("<EPSG:3857> POINT(0 20037508.342789244)")!.Value.MaxY, 9);
        Assert.Null(BoundsOf("<urn:mars> POINT(48 2)"));
        Assert.Null(BoundsOf("POINT EMPTY"));
    }

    private static IEnumerable<(string Wkt, Literal Literal)> Written() =>
        from wkt in Samples
        from format in Enum.GetValues<GeometryFormat>()
        select (wkt, Shape.Parse(new Literal(wkt, Geo.WktLiteral))!.ToLiteral(format)!);
}
