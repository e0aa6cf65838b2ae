using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Benchmarks.Spatial;

/// <summary>One question, in SPARQL and in PostGIS's SQL.</summary>
internal sealed record Contest(string Name, string Sparql, string Sql)
{
    public const string Geometry = "geo:hasGeometry/geo:asWKT";

    public const string Prefixes = $"""
        PREFIX ex: <http://example.org/geo/ont#>
        PREFIX geo: <{Geo.Namespace}>
        PREFIX geof: <{Geo.FunctionNamespace}>
        PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
        PREFIX uom: <http://www.opengis.net/def/uom/OGC/1.0/>

        """;

    private const string Cities = $"?city a ex:City ; rdfs:label ?label ; {Geometry} ?wkt";
    private const string Paris = "POINT(2.35 48.85)";
    private const string DistanceFromParis = $"geof:distance(?wkt, \"{Paris}\"^^geo:wktLiteral, uom:metre)";

    private const string CitiesInCountries =
        $"?city a ex:City ; {Geometry} ?point . ?country a ex:Country ; {Geometry} ?area FILTER(geof:sfWithin(?point, ?area))";

    public static IReadOnlyList<Contest> All { get; } =
    [
        Window("window-narrow", "POLYGON((7.6 47.6, 8.8 47.6, 8.8 48.9, 7.6 48.9, 7.6 47.6))"),
        Window("window-wide", "POLYGON((-12 34, 42 34, 42 71, -12 71, -12 34))"),
        Window("window-polygon", "POLYGON((-18 15, -6 36, 33 32, 52 12, 35 -35, 17 -35, 8 3, -18 15))"),
        Within("within-25-km", 25_000),
        Within("within-500-km", 500_000),
        new(
            "nearest-10",
            $"SELECT ?city ?label {{ {Cities} }} ORDER BY {DistanceFromParis} LIMIT 10",
            $"SELECT iri, label FROM city ORDER BY geog <-> '{Paris}'::geography LIMIT 10"),
        new(
            "join",
            $"SELECT ?city ?country {{ {CitiesInCountries} }}",
            "SELECT city.iri, country.iri FROM country JOIN city ON ST_Contains(country.geom, city.geom)"),
        new(
            "join-counted",
            $"SELECT ?country (COUNT(*) AS ?cities) {{ {CitiesInCountries} }} GROUP BY ?country",
            "SELECT country.iri, count(*) FROM country JOIN city ON ST_Contains(country.geom, city.geom) GROUP BY country.iri"),
        new(
            "join-subdivided",
            $"SELECT ?city ?country {{ {CitiesInCountries} }}",
            "SELECT city.iri, part.iri FROM country_part part JOIN city ON ST_Intersects(part.geom, city.geom)")
        {
            IsJudged = false,
        },
    ];

    /// <summary>False where PostGIS works on data that was reshaped for the question.</summary>
    public bool IsJudged { get; init; } = true;

    private static Contest Window(string name, string wkt) => new(
        name,
        $"SELECT ?city ?label {{ {Cities} FILTER(geof:sfIntersects(?wkt, \"{wkt}\"^^geo:wktLiteral)) }}",
        $"SELECT iri, label FROM city WHERE ST_Intersects('SRID=4326;{wkt}'::geometry, geom)");

    private static Contest Within(string name, int metres) => new(
        name,
        $"SELECT ?city ?label {{ {Cities} FILTER({DistanceFromParis} <= {metres}) }}",
        $"SELECT iri, label FROM city WHERE ST_DWithin(geog, '{Paris}'::geography, {metres})");
}
