using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>Set operations on valid geometries. The library takes one dimension at a time, so collections go layer by layer.</summary>
internal static class Overlays
{
    public static Geometry Intersection(Geometry a, Geometry b) => AreUniform(a, b)
        ? Overlay(a, b, SpatialFunction.Intersection)
        : Merge(Layers(a).SelectMany(_ => Layers(b), Intersection));

    public static Geometry Union(Geometry a, Geometry b) =>
        AreUniform(a, b) ? Overlay(a, b, SpatialFunction.Union) : Merge([a, b]);

    public static Geometry Difference(Geometry a, Geometry b) => AreUniform(a, b)
        ? Overlay(a, b, SpatialFunction.Difference)
        : Merge(Layers(a).Select(layer => Layers(b).Aggregate(layer, Difference)));

    public static Geometry SymmetricDifference(Geometry a, Geometry b) =>
        AreUniform(a, b) ? Overlay(a, b, SpatialFunction.SymDifference) : Merge([Difference(a, b), Difference(b, a)]);

    /// <summary>The union of any geometries.</summary>
    public static Geometry Merge(IEnumerable<Geometry> geometries)
    {
        var parts = geometries.SelectMany(PartsOf).ToArray();
        return parts.Length == 0 ? GeometryParts.Factory.CreateGeometryCollection() : OverlayNGRobust.Union(parts);
    }

    /// <summary>The areas of a geometry, the lines outside them and the points outside both, as far as there are any.</summary>
    public static IEnumerable<Geometry> Layers(Geometry geometry) =>
        PartsOf(IsUniform(geometry) ? geometry : Merge([geometry]))
            .GroupBy(part => part.Dimension)
            .Select(GeometryParts.Factory.BuildGeometry);

    private static Geometry Overlay(Geometry a, Geometry b, SpatialFunction function) =>
        StartAtNodes(OverlayNGRobust.Overlay(a, b, function));

    /// <summary>
    /// The robust overlay starts a ring one vertex after the start of its first edge. The classic one, whose spelling other
    /// stores return and clients compare as text, starts at that node. The polygon is the same.
    /// </summary>
    private static Geometry StartAtNodes(Geometry geometry) => geometry switch
    {
        { IsEmpty: true } => geometry,
        Polygon polygon => geometry.Factory.CreatePolygon(TurnBack(polygon.Shell), Array.ConvertAll(polygon.Holes, TurnBack)),
        GeometryCollection parts => geometry.Factory.BuildGeometry(Array.ConvertAll(parts.Geometries, StartAtNodes)),
        _ => geometry,
    };

    private static LinearRing TurnBack(LinearRing ring)
    {
        var vertices = ring.Coordinates;
        return ring.Factory.CreateLinearRing([vertices[^2].Copy(), .. vertices[..^1]]);
    }

    private static IEnumerable<Geometry> PartsOf(Geometry geometry) => geometry switch
    {
        { IsEmpty: true } => [],
        GeometryCollection collection => collection.Geometries.SelectMany(PartsOf),
        _ => [geometry],
    };

    private static bool AreUniform(Geometry a, Geometry b) => IsUniform(a) && IsUniform(b);

    private static bool IsUniform(Geometry geometry) => geometry.OgcGeometryType != OgcGeometryType.GeometryCollection;
}
