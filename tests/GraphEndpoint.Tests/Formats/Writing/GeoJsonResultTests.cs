using System.Text;
using System.Text.Json;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Terms.Geometries;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Formats.Writing;

public sealed class GeoJsonResultTests : IDisposable
{
    private readonly TestDatabase data = new("");

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData("'POINT(1.5 -2)'^^geo:wktLiteral", """{"type":"Point","coordinates":[1.5,-2]}""")]
    [InlineData("'<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(1 2)'^^geo:wktLiteral", """{"type":"Point","coordinates":[2,1]}""")]
    [InlineData("'POLYGON((0 0, 0 1, 1 0, 0 0))'^^geo:wktLiteral", """{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1],[0,0]]]}""")]
    [InlineData("'POINT EMPTY'^^geo:wktLiteral", "null")]
    [InlineData("'POINT(1'^^geo:wktLiteral", "null")]
    [InlineData("'<urn:mars> POINT(1 2)'^^geo:wktLiteral", "null")]
    [InlineData("UNDEF", "null")]
    public void A_geometry_is_written_in_CRS84_by_the_right_hand_rule(string term, string expected) =>
        Assert.Equal(expected, Features($"SELECT ?g {{ VALUES ?g {{ {term} }} }}")[0].GetProperty("geometry").GetRawText());

    [Theory]
    [InlineData("12345678901234567890123", "12345678901234567890123")]
    [InlineData("'+007'^^xsd:int", "7")]
    [InlineData("'-.50'^^xsd:decimal", "-0.50")]
    [InlineData("'00.E+2'^^xsd:double", "0E+2")]
    [InlineData("10", "10")]
    [InlineData("'1'^^xsd:boolean", "true")]
    [InlineData("'INF'^^xsd:double", "\"INF\"")]
    [InlineData("'1.5'^^xsd:integer", "\"1.5\"")]
    [InlineData("'1'", "\"1\"")]
    [InlineData("'a\"b'@en", "\"a\\\"b\"")]
    [InlineData(":x", "\"http://example.org/x\"")]
    public void Numbers_and_booleans_are_those_of_JSON(string term, string expected) => Assert.Equal(
        $"{{\"v\":{expected}}}", Features($"SELECT ?v {{ VALUES ?v {{ {term} }} }}")[0].GetProperty("properties").GetRawText());

    [Fact]
    public void The_first_geometry_of_each_row_is_the_features_and_others_are_properties()
    {
        const string Rows = "('POINT(1 1)'^^geo:wktLiteral 'POINT(2 2)'^^geo:wktLiteral) (1e0 'POINT(2 2)'^^geo:wktLiteral) ";
        var features = Features($"SELECT ?a ?b {{ VALUES (?a ?b) {{ {string.Concat(Enumerable.Repeat(Rows, 500))} }} }}");
        Assert.Equal(1000, features.Count);
        Assert.Equal(
            [
                """{"type":"Feature","geometry":{"type":"Point","coordinates":[1,1]},"properties":{"b":"POINT(2 2)"}}""",
                """{"type":"Feature","geometry":{"type":"Point","coordinates":[2,2]},"properties":{"a":1e0}}""",
            ],
            features.Select(feature => feature.GetRawText()).Distinct());
        Assert.Empty(Features("SELECT * { ?s ?p ?o }"));
    }

    [Theory]
    [InlineData("ASK {}", "GeoJSON cannot hold the answer to an ASK query")]
    [InlineData("CONSTRUCT WHERE { ?s ?p ?o }", "GeoJSON cannot hold a graph")]
    public void Only_SELECT_has_features(string query, string message) =>
        Assert.StartsWith(message, Assert.Throws<UnwritableResultException>(() => Features(query)).Message, StringComparison.Ordinal);

    private List<JsonElement> Features(string query)
    {
        using var result = data.Database.Query($"{TestDatabase.Prefixes} PREFIX geo: <{Geo.Namespace}> {query}");
        using var output = new MemoryStream();
        ResultWriter.Write(result, ResultFormat.GeoJson, output);
        var collection = JsonSerializer.Deserialize<JsonElement>(Encoding.UTF8.GetString(output.ToArray()));
        Assert.Equal("FeatureCollection", collection.GetProperty("type").GetString());
        return [.. collection.GetProperty("features").EnumerateArray()];
    }
}
