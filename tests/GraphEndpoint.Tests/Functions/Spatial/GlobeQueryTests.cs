using System.Globalization;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.Functions.Spatial.GlobeShapes;

namespace GraphEndpoint.Tests.Functions.Spatial;

public sealed class GlobeQueryTests : IDisposable
{
    private const string Prefixes = $"PREFIX geo: <{Geo.Namespace}> PREFIX geof: <{Geo.FunctionNamespace}> "
        + "PREFIX uom: <http://www.opengis.net/def/uom/OGC/1.0/> PREFIX unit: <http://qudt.org/vocab/unit/> ";

    private const string Shapes = """
        BIND("POINT(0 0)"^^geo:wktLiteral AS ?a) BIND("POINT(1 0)"^^geo:wktLiteral AS ?b)
        BIND("LINESTRING(0 0, 1 0)"^^geo:wktLiteral AS ?line) BIND("POLYGON((0 0, 1 0, 1 1, 0 1, 0 0))"^^geo:wktLiteral AS ?square)
        """;

    private readonly TestDatabase data = new(Prefixes + """
        :a :at "POINT(0 0)"^^geo:wktLiteral ; :in :one . :b :at "POINT(0 0)"^^geo:wktLiteral ; :in :one .
        :c :at "POINT(6 0)"^^geo:wktLiteral ; :in :one . :d :at "POINT(0 3)"^^geo:wktLiteral ; :in :one .
        :e :at "POINT(0"^^geo:wktLiteral ; :in :two . :f :at "POINT(1 1)"^^geo:wktLiteral ; :in :two .
        """);

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData("geof:metricDistance(?a, ?b)", 111_319.4908)]
    [InlineData("geof:distance(?a, ?b, uom:metre)", 111_319.4908)]
    [InlineData("geof:distance(?a, ?b, 'http://qudt.org/vocab/unit/KiloM'^^xsd:anyURI)", 111.3194908)]
    [InlineData("geof:distance(?a, ?b, unit:MI)", 69.1707247)]
    [InlineData("geof:distance(?a, ?b, uom:degree)", 1)]
    [InlineData("geof:length(?line, uom:radian)", Math.PI / 180)]
    [InlineData("geof:metricLength(?line)", 111_319.4908)]
    [InlineData("geof:perimeter(?square, unit:KiloM)", 443.77092)]
    [InlineData("geof:metricPerimeter(?a)", 0)]
    [InlineData("geof:area(?square, unit:KiloM2)", 12_308.464)]
    [InlineData("geof:area(?square, uom:kilometre)", 12_308.464)]
    [InlineData("geof:metricArea(?line)", 0)]
    [InlineData("ROUND(geof:area(geof:buffer(?a, 1, unit:KiloM), unit:HA))", 314)]
    [InlineData("ROUND(geof:metricDistance(geof:metricBuffer(?a, 100000), ?b) / 1000)", 11)]
    [InlineData("geof:distance(geof:buffer(?a, 0.25, uom:degree), ?b, uom:degree)", 0.75)]
    public void Measures_come_in_the_unit_asked_for(string expression, double expected)
    {
        var result = Assert.IsType<Literal>(ValueOf($"SELECT ({expression} AS ?x) {{ {Shapes} }}"));
        Assert.Equal(Xsd.Double, result.Datatype);
        Assert.Equal(expected, double.Parse(result.LexicalForm, CultureInfo.InvariantCulture), expected * 1e-7);
    }

    [Theory]
    [InlineData("geof:distance(?a, ?b, :cubit)")]
    [InlineData("geof:distance(?a, ?b, unit:M2)")]
    [InlineData("geof:distance(?a, 'POINT(0 0)', unit:M)")]
    [InlineData("geof:metricDistance(?a)")]
    [InlineData("geof:metricArea('POINT(0 91)'^^geo:wktLiteral)")]
    [InlineData("geof:metricBuffer(?a, 'NaN'^^xsd:double)")]
    [InlineData("geof:metricBuffer(?a, '1')")]
    public void Bad_arguments_are_errors(string expression) => Assert.Null(ValueOf($"SELECT ({expression} AS ?x) {{ {Shapes} }}"));

    [Theory]
    [InlineData("geof:aggBoundingBox(?g)", "POLYGON((0 0, 0 3, 6 3, 6 0, 0 0))")]
    [InlineData("geof:aggConvexHull(?g)", "POLYGON((0 0, 0 3, 6 0, 0 0))")]
    [InlineData("geof:aggConcaveHull(?g, 1)", "POLYGON((0 0, 0 3, 6 0, 0 0))")]
    [InlineData("geof:aggCentroid(?g)", "POINT(1.5 0.75)")]
    [InlineData("geof:aggCentroid(DISTINCT ?g)", "POINT(2 1)")]
    [InlineData("geof:aggUnion(?g)", "MULTIPOINT((0 0), (0 3), (6 0))")]
    [InlineData("geof:centroid(geof:envelope(geof:aggBoundingCircle(?g)))", "POINT(3 1.5)")]
    public void Aggregates_combine_the_geometries_of_a_group(string aggregate, string expected)
    {
        var query = Prefixes + $"SELECT ({aggregate} AS ?x) (COUNT(*) AS ?n) {{ ?s :at ?g ; :in ?set }} GROUP BY ?set ORDER BY ?set";
        var rows = data.Answer(query).Rows;
        Assert.True(Wkt(expected).Geometry.EqualsExact(Shape.Parse((Literal)rows[0][0]!)!.Geometry, 1e-9), $"{rows[0][0]}");
        Assert.Null(rows[1][0]);
        Assert.Equal(rows[0][0], data.Reference().Evaluate(TestDatabase.Parse(query)).Rows[0][0]);
        Assert.Equal(rows[0][0], ValueOf(SparqlPrinter.Print(TestDatabase.Parse(query))));
    }

    [Fact]
    public void An_aggregate_of_no_rows_is_an_empty_geometry() =>
        Assert.True(Shape.Parse((Literal)ValueOf("SELECT (geof:aggUnion(?g) AS ?x) { ?s :nowhere ?g }")!)!.IsEmpty);

    [Fact]
    public void A_large_group_gives_the_same_in_any_order_and_counts_against_memory()
    {
        var random = new Random(1);
        var points = Enumerable.Range(0, 2000)
            .Select(_ => $"'POINT({random.Next(999)}e-1 {random.Next(899)}e-1)'^^geo:wktLiteral").ToList();
        string Query(string name) => $"SELECT (geof:{name}(?g) AS ?x) {{ VALUES ?g {{ {string.Join(' ', points)} }} }}";
        foreach (var name in new[] { "aggConvexHull", "aggBoundingCircle", "aggCentroid", "aggConcaveHull" })
        {
            var first = ValueOf(Query(name));
            points.Reverse();
            Assert.NotNull(first);
            Assert.Equal(first, ValueOf(Query(name)));
        }

        var tight = new QueryOptions { MemoryLimit = 1 << 20 };
        Assert.NotNull(data.Answer(Prefixes + Query("aggBoundingBox"), tight).Rows[0][0]);
        var error = Assert.ThrowsAny<GraphEndpointException>(() => data.Answer(Prefixes + Query("aggUnion"), tight));
        Assert.Contains("geof:aggUnion", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("SELECT * { ?s :at ?g FILTER(geof:aggUnion(?g)) }", "geof:aggUnion is allowed only in SELECT")]
    [InlineData("SELECT ?s (geof:aggUnion(?g) AS ?x) { ?s :at ?g }", "?s is neither listed in GROUP BY")]
    [InlineData("SELECT (geof:aggUnion(?g, 1) AS ?x) { ?s :at ?g }", "takes 1 argument, not 2")]
    [InlineData("SELECT (geof:aggConcaveHull(?g, 2) AS ?x) { ?s :at ?g }", "a number from 0 to 1")]
    public void A_misused_aggregate_is_a_syntax_error(string query, string message) =>
        Assert.Contains(message, Assert.Throws<SyntaxException>(() => ValueOf(query)).Message, StringComparison.Ordinal);

    private Term? ValueOf(string query) => data.Answer(Prefixes + query).Rows[0][0];
}
