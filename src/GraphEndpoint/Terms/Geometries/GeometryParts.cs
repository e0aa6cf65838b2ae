using System.Globalization;
using NetTopologySuite;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>Builds the parts of geometries for the readers, and throws a <see cref="FormatException"/> for ill-formed ones.</summary>
internal static class GeometryParts
{
    /// <summary>How deep collections may be nested. Everything that works on geometries recurses.</summary>
    public const int MostDepth = 32;

    private const NumberStyles Notation = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>Far beyond any map, and small enough that products of coordinates do not overflow.</summary>
    private const double LargestOrdinate = 1e30;

    public static GeometryFactory Factory { get; } =
        new NtsGeometryServices(GeometryOverlay.NG, GeometryRelate.NG).CreateGeometryFactory();

    public static bool IsOrdinate(double number) => Math.Abs(number) <= LargestOrdinate;

    /// <summary>Whether a computed geometry could be read again.</summary>
    public static bool IsInRange(Geometry geometry) => Array.TrueForAll(geometry.Coordinates, at => IsOrdinate(at.X) && IsOrdinate(at.Y));

    /// <summary>Whether there are positions, and each has a height.</summary>
    public static bool HasZ(Geometry geometry) => !geometry.IsEmpty && Array.TrueForAll(geometry.Coordinates, at => IsOrdinate(at.Z));

    public static bool HasM(Geometry geometry) => !geometry.IsEmpty && Array.TrueForAll(geometry.Coordinates, at => IsOrdinate(at.M));

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Write(double ordinate) => ordinate == 0 ? "0" : ordinate.ToString(CultureInfo.InvariantCulture);

    /// <summary>The name in Simple Features. Serializations have no rings outside polygons.</summary>
    public static string TypeOf(Geometry geometry) => geometry is LinearRing ? Geometry.TypeNameLineString : geometry.GeometryType;

    public static bool TryParseOrdinate(ReadOnlySpan<byte> text, out double number) =>
        double.TryParse(text, Notation, CultureInfo.InvariantCulture, out number) && Accept(ref number);

    public static bool TryParseOrdinate(ReadOnlySpan<char> text, out double number) =>
        double.TryParse(text, Notation, CultureInfo.InvariantCulture, out number) && Accept(ref number);

    public static Coordinate Position(ReadOnlySpan<double> ordinates, bool isMeasured = false) => ordinates switch
    {
        [var x, var y] => new Coordinate(x, y),
        [var x, var y, var m] when isMeasured => new CoordinateM(x, y, m),
        [var x, var y, var z] => new CoordinateZ(x, y, z),
        [var x, var y, var z, var m] => new CoordinateZM(x, y, z, m),
        _ => throw new FormatException($"a position has 2 to 4 numbers, not {ordinates.Length}"),
    };

    public static Point Point(Coordinate[] positions) => positions switch
    {
        [] => Factory.CreatePoint(),
        [var only] => Factory.CreatePoint(only),
        _ => throw new FormatException("a point has only one position"),
    };

    public static LineString Line(Coordinate[] positions) =>
        positions.Length == 1 ? throw new FormatException("a line needs at least 2 positions") : Factory.CreateLineString(positions);

    public static LinearRing Ring(Coordinate[] positions)
    {
        if (positions.Length > 0 && !positions[0].Equals2D(positions[^1]))
        {
            throw new FormatException("a ring must end where it starts");
        }

        return positions.Length is > 0 and < 4
            ? throw new FormatException("a ring needs at least 4 positions")
            : Factory.CreateLinearRing(positions);
    }

    /// <summary>The first ring is the shell.</summary>
    public static Polygon Polygon(LinearRing[] rings)
    {
        if (rings.All(ring => ring.IsEmpty))
        {
            return Factory.CreatePolygon();
        }

        return rings.Any(ring => ring.IsEmpty)
            ? throw new FormatException("a polygon has an empty ring")
            : Factory.CreatePolygon(rings[0], rings[1..]);
    }

    public static void CheckDepth(int depth)
    {
        if (depth > MostDepth)
        {
            throw new FormatException($"geometries are nested more than {MostDepth} deep");
        }
    }

    private static bool Accept(ref double number)
    {
        // Negative zero would hash as another place.
        number = number == 0 ? 0 : number;
        return IsOrdinate(number);
    }
}
