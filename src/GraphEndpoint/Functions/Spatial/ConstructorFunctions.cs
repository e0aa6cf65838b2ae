using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Hull;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>The functions that make a geometry in the plane of the first argument's CRS, and write it as that was written.</summary>
internal static class ConstructorFunctions
{
    private const int SidesOfCircle = 64;

    public static ScalarFunction? Find(string name) => name switch
    {
        "boundary" => Of(shape => Boundary(shape.Native)),
        "boundingCircle" => Of(shape => BoundingCircle(shape.Native)),
        "centroid" => Of(shape => shape.NativeFigure.Valid.Centroid),
        "concaveHull" => ConcaveHullOf(),
        "convexHull" => Of(shape => shape.Native.ConvexHull()),
        "envelope" => Of(shape => shape.Native.Envelope),
        "intersection" => Of(Overlays.Intersection),
        "union" => Of(Overlays.Union),
        "difference" => Of(Overlays.Difference),
        "symDifference" => Of(Overlays.SymmetricDifference),
        _ => null,
    };

    private static ScalarFunction Of(Func<Shape, Geometry> construct) => GeoFunctions.OfShape(shape => Result(shape, construct(shape)));

    private static ScalarFunction Of(Func<Geometry, Geometry, Geometry> overlay)
    {
        var others = new ShapeCache();
        return GeoFunctions.OfShapeAnd((first, value) =>
        {
            if (others.Of(value)?.In(first.Crs) is not { } second)
            {
                return Value.Error;
            }

            Crossings.Limit(first.Native, second.Native);
            return Result(first, overlay(first.NativeFigure.Valid, second.NativeFigure.Valid));
        });
    }

    private static Value Result(Shape first, Geometry geometry) => Value.Of(first.With(geometry).ToLiteral());

    /// <summary>An optional ratio says how long an edge may be: from 0, for the tightest hull, to 1, for the convex one.</summary>
    private static ScalarFunction ConcaveHullOf()
    {
        var byDefault = Of(shape => Hull(shape.Native, (double)SpatialAggregates.DefaultConvexity));
        var byRatio = GeoFunctions.OfShapeAnd((shape, ratio) =>
            ratio.IsNumeric && ratio.ToDouble() is >= 0 and <= 1 ? Result(shape, Hull(shape.Native, ratio.ToDouble())) : Value.Error);
        return arguments => arguments.Length == 1 ? byDefault(arguments) : byRatio(arguments);
    }

    public static Geometry Hull(Geometry geometry, double ratio)
    {
        var convex = geometry.ConvexHull();
        if (convex is not Polygon)
        {
            return convex;
        }

        // The library encloses the vertices only, and may cut through the edges between them.
        var hull = ConcaveHull.ConcaveHullByLengthRatio(geometry, ratio);
        return geometry is IPuntal ? hull : Overlays.Union(hull, new Figure(geometry).Valid);
    }

    private static Geometry Boundary(Geometry geometry) => geometry.OgcGeometryType == OgcGeometryType.GeometryCollection
        ? Overlays.Merge(Overlays.Layers(new Figure(geometry).Valid).Select(layer => layer.Boundary))
        : geometry.Boundary;

    /// <summary>A polygon around the smallest circle, so that it covers the geometry.</summary>
    public static Geometry BoundingCircle(Geometry geometry)
    {
        var hull = geometry.ConvexHull();
        if (hull.IsEmpty || hull is Point)
        {
            return hull;
        }

        var circle = new MinimumBoundingCircle(hull);
        var centre = circle.GetCentre();
        var reach = circle.GetRadius() * (1 + 1e-9) / Math.Cos(Math.PI / SidesOfCircle);
        var ring = new Coordinate[SidesOfCircle + 1];
        for (var corner = 0; corner < ring.Length; corner++)
        {
            var (sin, cos) = double.SinCosPi(2.0 * (corner % SidesOfCircle) / SidesOfCircle);
            ring[corner] = new(centre.X + (reach * cos), centre.Y + (reach * sin));
        }

        return GeometryParts.Factory.CreatePolygon(ring);
    }
}
