namespace GraphEndpoint.Terms.Geometries;

/// <summary>The vocabulary of GeoSPARQL 1.1, and the older ways to give a point.</summary>
internal static class Geo
{
    public const string Namespace = "http://www.opengis.net/ont/geosparql#";
    public const string FunctionNamespace = "http://www.opengis.net/def/function/geosparql/";

    public const string WktLiteral = Namespace + "wktLiteral";
    public const string GmlLiteral = Namespace + "gmlLiteral";
    public const string GeoJsonLiteral = Namespace + "geoJSONLiteral";

    public const string HasGeometry = Namespace + "hasGeometry";
    public const string HasDefaultGeometry = Namespace + "hasDefaultGeometry";
    public const string AsWkt = Namespace + "asWKT";
    public const string AsGml = Namespace + "asGML";
    public const string AsGeoJson = Namespace + "asGeoJSON";

    public const string Latitude = "http://www.w3.org/2003/01/geo/wgs84_pos#lat";
    public const string Longitude = "http://www.w3.org/2003/01/geo/wgs84_pos#long";
    public const string GeoRssPoint = "http://www.georss.org/georss/point";

    /// <summary>Our own function that makes a geometry of those.</summary>
    public const string PointFunction = Ge.Namespace + "point";

    public static bool IsFunction(string iri) => iri == PointFunction || iri.StartsWith(FunctionNamespace, StringComparison.Ordinal);
}
