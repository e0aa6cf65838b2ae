using System.Text;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>The value of a geometry literal. It never changes, and threads may share it.</summary>
internal sealed class Shape
{
    /// <summary>In degrees. Rounding may put the latitudes of two close northings out of order, by far less than this.</summary>
    private const double MercatorSlack = 1e-12;
    private const int LongestPlainPoint = 128;

    private static readonly byte[] WktType = Encoding.UTF8.GetBytes(Geo.WktLiteral);
    private static readonly byte[] GmlType = Encoding.UTF8.GetBytes(Geo.GmlLiteral);
    private static readonly byte[] GeoJsonType = Encoding.UTF8.GetBytes(Geo.GeoJsonLiteral);

    private Figure? figure;
    private Figure? nativeFigure;

    private Shape(Geometry native, Crs crs, GeometryFormat format)
    {
        Native = native;
        Crs = crs;
        Format = format;
        Geometry = crs.ToCrs84(native);
        IsPlainPoint = crs.IsKnown && crs != Crs.WebMercator && native is Point { IsEmpty: false };
        if (crs.IsKnown && !native.IsEmpty)
        {
            var box = Figure.BoxOf(Geometry);
            var slack = crs == Crs.WebMercator ? MercatorSlack : 0;
            Bounds = box with { MinY = box.MinY - slack, MaxY = box.MaxY + slack };
        }
    }

    /// <summary>In CRS84, longitude first, if the CRS is known; otherwise as written.</summary>
    public Geometry Geometry { get; }

    /// <summary>With the coordinates as written, in <see cref="Crs"/>.</summary>
    public Geometry Native { get; }

    public Crs Crs { get; }

    public GeometryFormat Format { get; }

    /// <summary>Null if the shape is empty or its CRS unknown. The bounds of two shapes that touch intersect.</summary>
    public Box? Bounds { get; }

    /// <summary>Whether it is one point given in degrees, so that <see cref="Bounds"/> tell all that relations need.</summary>
    public bool IsPlainPoint { get; }

    public bool IsEmpty => Geometry.IsEmpty;

    /// <summary>About what the shape takes once it is prepared.</summary>
    public long SizeInBytes => 400 + (200L * Geometry.NumPoints);

    /// <summary><see cref="Geometry"/>, ready for topology.</summary>
    public Figure Figure => figure ??= new(Geometry);

    /// <summary><see cref="Native"/>, ready for topology.</summary>
    public Figure NativeFigure => ReferenceEquals(Native, Geometry) ? Figure : nativeFigure ??= new(Native);

    /// <summary>The namespace of the GML that was read, which tells its version.</summary>
    private string? GmlNamespace { get; init; }

    /// <summary>Goes by the datatype alone.</summary>
    public static bool IsGeometry(TermKey key) => FormatOf(key) is not null;

    /// <summary>Null if the term is ill-formed or no geometry.</summary>
    public static Shape? Parse(TermKey key) => Parse(key, out _);

    public static Shape? Parse(Literal literal) => Parse(literal, out _);

    public static Shape? Parse(Literal literal, out string? reason) => Parse(new TermKey(TermKey.Encode(literal)), out reason);

    public static Shape? Parse(TermKey key, out string? reason)
    {
        if (FormatOf(key) is not { } format)
        {
            reason = "not a geometry literal";
            return null;
        }

        try
        {
            reason = null;
            return Read(key.Text, format);
        }
        catch (FormatException error)
        {
            reason = error.Message;
            return null;
        }
    }

    /// <summary>Reads the commonest literal, a WKT point in CRS84, without allocating. False tells nothing about the term.</summary>
    public static bool TryParsePoint(TermKey key, out double x, out double y)
    {
        (x, y) = (0, 0);
        return FormatOf(key) == GeometryFormat.Wkt && new WktReader(key.Text).TryReadPlainPoint(out x, out y);
    }

    public static bool TryParsePoint(Literal literal, out double x, out double y)
    {
        (x, y) = (0, 0);
        Span<byte> text = stackalloc byte[LongestPlainPoint];
        return literal is { Datatype: Geo.WktLiteral, LexicalForm.Length: <= LongestPlainPoint }
            && Encoding.UTF8.TryGetBytes(literal.LexicalForm, text, out var length)
            && new WktReader(text[..length]).TryReadPlainPoint(out x, out y);
    }

    public static Shape OfPoint(double x, double y) => Of(GeometryParts.Factory.CreatePoint(new Coordinate(x, y)), Crs.Crs84);

    /// <summary>A shape of a geometry whose coordinates are in that CRS, and which nobody will change.</summary>
    public static Shape Of(Geometry native, Crs crs, GeometryFormat format = GeometryFormat.Wkt) => new(native, crs, format);

    /// <summary>A shape made from this one, in the same CRS and serialization.</summary>
    public Shape With(Geometry native) => new(native, Crs, Format) { GmlNamespace = GmlNamespace };

    /// <summary>The same shape in another CRS. Null if either is unknown, or the other has no place for a vertex.</summary>
    public Shape? In(Crs crs)
    {
        if (crs == Crs)
        {
            return this;
        }

        var moved = crs.IsKnown && Crs.IsKnown ? crs.FromCrs84(Geometry) : null;
        return moved is not null && GeometryParts.IsInRange(moved) ? new(moved, crs, Format) { GmlNamespace = GmlNamespace } : null;
    }

    /// <summary>Null if the format cannot say it: GeoJSON is always in CRS84.</summary>
    public Literal? ToLiteral(GeometryFormat? format = null) => (format ?? Format) switch
    {
        _ when !GeometryParts.IsInRange(Native) => null,
        GeometryFormat.Wkt => new(WktWriter.Write(Native, Crs), Geo.WktLiteral),
        GeometryFormat.Gml => new(GmlWriter.Write(Native, Crs, GmlNamespace), Geo.GmlLiteral),
        _ => Crs.IsKnown ? new(GeoJsonText.Write(Geometry), Geo.GeoJsonLiteral) : null,
    };

    private static Shape Read(ReadOnlySpan<byte> text, GeometryFormat format)
    {
        switch (format)
        {
            case GeometryFormat.Wkt:
                var wkt = new WktReader(text).Read();
                return new(wkt.Geometry, wkt.Crs, format);
            case GeometryFormat.Gml:
                var gml = GmlReader.Read(Encoding.UTF8.GetString(text));
                return new(gml.Geometry, gml.Crs, format) { GmlNamespace = gml.Namespace };
            default:
                return new(GeoJsonText.Read(text), Crs.Crs84, format);
        }
    }

    private static GeometryFormat? FormatOf(TermKey key)
    {
        var datatype = key.Tag == TermTag.TypedLiteral ? key.Qualifier : default;
        if (datatype.SequenceEqual(WktType))
        {
            return GeometryFormat.Wkt;
        }

        if (datatype.SequenceEqual(GmlType))
        {
            return GeometryFormat.Gml;
        }

        return datatype.SequenceEqual(GeoJsonType) ? GeometryFormat.GeoJson : null;
    }
}
