using GraphEndpoint.Formats;
using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Execution;

/// <summary>The cities of GeoNames in the countries of Natural Earth. The expected counts are those of GEOS.</summary>
public sealed class WorldDataTests
{
    private const string Prefixes = $"""
        PREFIX ex: <http://example.org/geo/ont#>
        PREFIX country: <http://example.org/geo/country/>
        PREFIX geo: <{Geo.Namespace}>
        PREFIX geof: <{Geo.FunctionNamespace}>

        """;

    private const string City = "?city a ex:City ; geo:hasGeometry/geo:asWKT ?point .";
    private const string OwnCountry = $"{City} ?city ex:country/geo:hasGeometry/geo:asWKT ?area .";

    private static readonly string[] Files = ["cities.ttl.gz", "countries.ttl.gz", "rivers.ttl.gz"];

    private static readonly (string Pattern, string Count)[] Expected =
    [
        (CitiesIn("CHE"), "1425"),
        (CitiesIn("DEU"), "7236"),
        (CitiesIn("LSO"), "10"),
        (CitiesIn("ZAF"), "337"),
        ($"{OwnCountry} FILTER(geof:sfWithin(?point, ?area))", "130625"),
        ($"{OwnCountry} FILTER(!geof:sfWithin(?point, ?area))", "4484"),
    ];

    [SharedFact]
    public void CitiesWithinCountriesAreCountedAlikeUnderEachHint()
    {
        using var database = GraphDatabase.CreateTemporary();
        database.Load(Array.ConvertAll(Files, file => RdfSource.FromFile(Path.Combine(Folders.Shared, "data", "geo", file))));

        foreach (var hint in Enum.GetValues<SpatialOperator>())
        {
            foreach (var (pattern, count) in Expected)
            {
                using var result = database.Query($"{Prefixes} SELECT (COUNT(*) AS ?count) {{ {pattern} }}", new() { Spatial = hint });
                var counted = Assert.IsType<Literal>(Assert.Single(result.ReadTerms())[0]).LexicalForm;
                Assert.True(counted == count, $"{hint} counts {counted} instead of {count} for {pattern}");
            }
        }
    }

    private static string CitiesIn(string country) =>
        $"{City} country:{country} geo:hasGeometry/geo:asWKT ?area FILTER(geof:sfWithin(?point, ?area))";
}
