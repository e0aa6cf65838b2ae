using System.Text.RegularExpressions;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Functions.Spatial;

/// <summary>In the expressions, braces hold a WKT literal.</summary>
public sealed partial class GeoFunctionTests : IDisposable
{
    private const string Square = "{POLYGON((0 0,4 0,4 4,0 4,0 0))}";
    private const string Shifted = "{POLYGON((2 0,6 0,6 4,2 4,2 0))}";
    private const string Mixed = "{GEOMETRYCOLLECTION(POINT(9 9),LINESTRING(2 2,8 2))}";
    private const string BowTie = "{POLYGON((0 0,4 4,4 0,0 4,0 0))}";
    private const string Prefixes = $"PREFIX f: <{Geo.FunctionNamespace}> PREFIX geo: <{Geo.Namespace}> PREFIX ge: <{Ge.Namespace}> ";

    private readonly TestDatabase database = new("");

    public void Dispose() => database.Dispose();

    [Theory]
    [InlineData($"f:intersection({Square}, {Shifted})", "{POLYGON((2 0,4 0,4 4,2 4,2 0))}")]
    [InlineData($"f:union({Square}, {Shifted})", "{POLYGON((0 0,6 0,6 4,0 4,0 0))}")]
    [InlineData($"f:difference({Square}, {Shifted})", "{POLYGON((0 0,2 0,2 4,0 4,0 0))}")]
    [InlineData($"f:symDifference({Square}, {Shifted})", "{MULTIPOLYGON(((0 0,2 0,2 4,0 4,0 0)),((4 0,6 0,6 4,4 4,4 0)))}")]
    [InlineData($"f:intersection({Mixed}, {Square})", "{LINESTRING(2 2,4 2)}")]
    [InlineData($"f:difference({Mixed}, {Square})", "{GEOMETRYCOLLECTION(POINT(9 9),LINESTRING(4 2,8 2))}")]
    [InlineData($"f:symDifference({Mixed}, {{POINT(9 9)}})", "{LINESTRING(2 2,8 2)}")]
    [InlineData($"f:union({{}}, {Square})", Square)]
    [InlineData($"f:intersection({BowTie}, {Shifted})", "{POLYGON((2 2,4 4,4 0,2 2))}")]
    [InlineData($"f:boundary({Square})", "{LINESTRING(0 0,4 0,4 4,0 4,0 0)}")]
    [InlineData($"f:boundary({Mixed})", "{MULTIPOINT(2 2,8 2)}")]
    [InlineData($"f:centroid({Square})", "{POINT(2 2)}")]
    [InlineData($"f:convexHull({BowTie})", Square)]
    [InlineData("f:concaveHull({MULTIPOINT(0 0,4 0,4 4,0 4,2 1)}, 1)", Square)]
    [InlineData("f:envelope({LINESTRING(0 4,4 0)})", Square)]
    [InlineData("f:envelope(f:asGML({LINESTRING(0 4,4 0)}))", Square)]
    [InlineData("f:geometryN({MULTIPOINT(1 2,3 4)}, 2)", "{POINT(3 4)}")]
    [InlineData("ge:point(48.5, ' 2.1'^^xsd:string)", "{POINT(2.1 48.5)}")]
    [InlineData("ge:point('48.1'^^xsd:float, 2)", "{POINT(2 48.1)}")]
    [InlineData("ge:point('48.5 -2')", "{POINT(-2 48.5)}")]
    public void Constructs(string call, string expected) => AssertTrue($"f:sfEquals({call}, {expected})");

    [Theory]
    [InlineData($"f:relate({{POINT(1 1)}}, {Square}, 'T*F**F***') && !f:relate({Square}, {{POINT(1 1)}}, 'T*F**F***')")]
    [InlineData($"f:relate({{}}, {Square}, 'FFFFFF212')")]
    [InlineData($"f:sfContains(f:boundingCircle({Square}), {Square}) && f:maxX(f:boundingCircle({Square})) < 4.84")]
    [InlineData("!f:sfIntersects(f:concaveHull({MULTIPOINT(0 0,0 2,0 4,2 4,4 4,1 3,1 1,3 3.5)}, 0), {POINT(2.4 2.6)})")]
    [InlineData($"strStarts(str(f:difference({Square}, {Shifted})), 'POLYGON((2 ')")]
    [InlineData($"f:sfContains(f:concaveHull({Square}, 0), {Square})")]
    [InlineData("str(f:union({<EPSG:4326> POINT(1 2)}, {POINT(2 1)})) = '<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(1 2)'")]
    [InlineData("abs(f:minY(f:transform({POINT(0 45)}, <http://www.opengis.net/def/crs/EPSG/0/3857>)) - 5621521.486) < 0.001")]
    [InlineData($"datatype(f:centroid(f:asGML({Square}, 'any'))) = geo:gmlLiteral")]
    [InlineData("contains(str(f:asGeoJSON({<EPSG:4326> POINT(1 2)})), '[2,1]')")]
    [InlineData("f:getSRID({POINT(1 2)}) = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84'^^xsd:anyURI")]
    [InlineData($"str(f:geometryType({Square})) = 'http://www.opengis.net/ont/sf#Polygon' && f:dimension({Mixed}) = 1")]
    [InlineData("f:coordinateDimension({POINT M (1 2 3)}) = 3 && f:spatialDimension({POINT M (1 2 3)}) = 2")]
    [InlineData("f:is3D({POINT(1 2 3)}) && !f:isMeasured({POINT(1 2 3)}) && f:maxZ({LINESTRING(1 2 3,4 5 6)}) = 6")]
    [InlineData($"f:isEmpty({{}}) && !f:isSimple({BowTie}) && f:numGeometries({Mixed}) = 2")]
    public void Holds(string condition) => AssertTrue(condition);

    [Theory]
    [InlineData($"f:sfWithin({Square})")]
    [InlineData($"f:sfWithin('POINT(1 1)', {Square})")]
    [InlineData($"f:sfDisjoint({{POINT(1)}}, {Square})")]
    [InlineData($"f:relate({Square}, {Square}, 'TTT')")]
    [InlineData($"f:union({Square}, {{<urn:mars> POINT(1 1)}})")]
    [InlineData($"f:centroid({Square}, 1)")]
    [InlineData($"f:geometryN({Square}, 0)")]
    [InlineData($"f:minZ({Square})")]
    [InlineData($"f:noSuchFunction({Square})")]
    [InlineData("f:asGeoJSON({<urn:mars> POINT(1 1)})")]
    [InlineData("f:transform({POINT(0 90)}, 'EPSG:3857')")]
    [InlineData("ge:point(91, 0)")]
    [InlineData("ge:point('NaN'^^xsd:double, 0)")]
    public void IsAnError(string call) => AssertTrue($"sameTerm(COALESCE({call}, :error), :error)");

    [Fact]
    public void FiltersStoredGeometriesOfEveryFormat()
    {
        var points = Expand(":a :at {POINT(1 1)} . :b :at {POINT(5 1)} . :c :at {POINT(1} . :d :at 7 .");
        database.Update($$"""
            {{Prefixes}} INSERT DATA { {{points}}
                :e :at '<Point srsName="EPSG:4326"><pos>3 1</pos></Point>'^^geo:gmlLiteral .
                :f :at '{"type": "Point", "coordinates": [2, 2]}'^^geo:geoJSONLiteral }
            """);
        var rows = database.Rows($"{Prefixes} SELECT ?s {{ ?s :at ?g FILTER f:sfContains(f:envelope({Expand(BowTie)}), ?g) }}");
        Assert.Equal(database.Rows("SELECT ?s { VALUES ?s { :a :e :f } }").Order(), rows.Order());
    }

    [GeneratedRegex("{([^{}]*)}")]
    private static partial Regex Braces();

    private static string Expand(string text) => Braces().Replace(text, "'$1'^^geo:wktLiteral");

    private void AssertTrue(string condition) =>
        Assert.Single(database.Rows($"{Prefixes} SELECT (1 AS ?holds) {{ FILTER({Expand(condition)}) }}"));
}
