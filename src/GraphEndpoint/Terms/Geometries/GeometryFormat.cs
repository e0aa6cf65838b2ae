namespace GraphEndpoint.Terms.Geometries;

/// <summary>The serializations of a geometry, each with its own datatype.</summary>
internal enum GeometryFormat
{
    Wkt,
    Gml,
    GeoJson,
}
