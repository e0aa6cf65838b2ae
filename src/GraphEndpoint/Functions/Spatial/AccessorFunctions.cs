using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Geometries;
using static GraphEndpoint.Functions.Spatial.GeoFunctions;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>The functions that tell a property of a geometry, or write it in another way.</summary>
internal static class AccessorFunctions
{
    private const string SimpleFeatures = "http://www.opengis.net/ont/sf#";
    private const string AnyUri = Xsd.Namespace + "anyURI";

    public static ScalarFunction? Find(string name) => name switch
    {
        "asWKT" => OfShape(shape => Value.Of(shape.ToLiteral(GeometryFormat.Wkt))),
        "asGeoJSON" => OfShape(shape => Value.Of(shape.ToLiteral(GeometryFormat.GeoJson))),
        "asGML" => AsGml(),
        "transform" => OfShapeAnd(Transform),
        "getSRID" => OfShape(shape => Value.Of(new Literal(shape.Crs.Iri, AnyUri))),
        "geometryType" => OfShape(shape => Value.Of(new Literal(SimpleFeatures + GeometryParts.TypeOf(shape.Native), AnyUri))),
        "dimension" => OfShape(shape => Value.Of((long)shape.Native.Dimension)),
        "spatialDimension" => OfShape(shape => Value.Of(SpatialDimension(shape))),
        "coordinateDimension" => OfShape(shape => Value.Of(SpatialDimension(shape) + (GeometryParts.HasM(shape.Native) ? 1 : 0))),
        "is3D" => OfShape(shape => Value.Of(GeometryParts.HasZ(shape.Native))),
        "isMeasured" => OfShape(shape => Value.Of(GeometryParts.HasM(shape.Native))),
        "isEmpty" => OfShape(shape => Value.Of(shape.IsEmpty)),
        "isSimple" => OfShape(shape => Value.Of(shape.Native.IsSimple)),
        "numGeometries" => OfShape(shape => Value.Of(CountMembers(shape))),
        "geometryN" => OfShapeAnd(Member),
        "minX" => Extreme(at => at.X, Enumerable.Min),
        "minY" => Extreme(at => at.Y, Enumerable.Min),
        "minZ" => Extreme(at => at.Z, Enumerable.Min),
        "maxX" => Extreme(at => at.X, Enumerable.Max),
        "maxY" => Extreme(at => at.Y, Enumerable.Max),
        "maxZ" => Extreme(at => at.Z, Enumerable.Max),
        _ => null,
    };

    /// <summary>The standard's second argument names a profile of GML. We write only what the Simple Features profile has.</summary>
    private static ScalarFunction AsGml()
    {
        var write = OfShape(shape => Value.Of(shape.ToLiteral(GeometryFormat.Gml)));
        return arguments => write(arguments is [_, { Kind: ValueKind.String }] ? arguments[..1] : arguments);
    }

    private static Value Transform(Shape shape, Value name)
    {
        var isName = name.Kind is ValueKind.Iri or ValueKind.String || name is { IsLiteral: true, Datatype: AnyUri };
        var moved = isName ? shape.In(Crs.Named(name.Text)) : null;

        // GeoJSON cannot name another CRS.
        return Value.Of(moved?.ToLiteral(moved.Format == GeometryFormat.GeoJson && moved.Crs != Crs.Crs84 ? GeometryFormat.Wkt : null));
    }

    private static int SpatialDimension(Shape shape) => GeometryParts.HasZ(shape.Native) ? 3 : 2;

    private static int CountMembers(Shape shape) =>
        shape.Native is not GeometryCollection && shape.IsEmpty ? 0 : shape.Native.NumGeometries;

    /// <summary>Counts from 1, as Simple Features does.</summary>
    private static Value Member(Shape shape, Value index) =>
        index.Kind == ValueKind.Integer && index.ToDouble() is >= 1 and var number && number <= CountMembers(shape)
            ? Value.Of(shape.With(shape.Native.GetGeometryN((int)number - 1)).ToLiteral())
            : Value.Error;

    private static ScalarFunction Extreme(Func<Coordinate, double> ordinate, Func<IEnumerable<double>, double> choose) => OfShape(shape =>
    {
        var ordinates = shape.Native.Coordinates.Select(ordinate).Where(double.IsFinite).ToArray();
        return ordinates.Length == 0 ? Value.Error : Value.OfFloating(ValueKind.Double, choose(ordinates));
    });
}
