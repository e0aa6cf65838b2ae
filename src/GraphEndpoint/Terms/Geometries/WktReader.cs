using System.Buffers;
using System.Text;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>Reads a geo:wktLiteral straight from UTF-8: the IRI of a CRS, if any, then Well-Known Text or nothing.</summary>
internal ref struct WktReader(ReadOnlySpan<byte> text)
{
    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create("0123456789+-.eE"u8);

    private readonly ReadOnlySpan<byte> text = text;
    private int position;

    /// <summary>How many numbers the positions of the current geometry have; 0 until its tag or first position tells.</summary>
    private int width;
    private bool isMeasured;

    private delegate T Part<out T>(ref WktReader reader);

    /// <exception cref="FormatException">The text is ill-formed.</exception>
    public (Geometry Geometry, Crs Crs) Read()
    {
        var crs = Crs.Crs84;
        if (Accept('<'))
        {
            var length = text[position..].IndexOfAny("> \t\r\n"u8);
            if (length <= 0 || text[position + length] != '>')
            {
                throw Expected("the IRI of a CRS and '>'");
            }

            crs = Crs.Named(Encoding.UTF8.GetString(text.Slice(position, length)));
            position += length + 1;
        }

        var geometry = IsAtEnd() ? GeometryParts.Factory.CreateGeometryCollection() : ReadGeometry(depth: 0);
        return IsAtEnd() ? (geometry, crs) : throw Expected("the end of the geometry");
    }

    /// <summary>Reads a whole literal that is a two-dimensional point in CRS84, without allocating.</summary>
    public bool TryReadPlainPoint(out double x, out double y)
    {
        (x, y) = (0, 0);
        _ = Accept("<http://www.opengis.net/def/crs/OGC/1.3/CRS84>"u8);
        return Accept("POINT"u8) && Accept('(') && TryReadNumber(out x) && TryReadNumber(out y) && Accept(')') && IsAtEnd();
    }

    private Geometry ReadGeometry(int depth)
    {
        GeometryParts.CheckDepth(depth);
        var factory = GeometryParts.Factory;
        if (AcceptType("POINT"u8))
        {
            return GeometryParts.Point(ReadPositions());
        }

        if (AcceptType("LINESTRING"u8))
        {
            return GeometryParts.Line(ReadPositions());
        }

        if (AcceptType("LINEARRING"u8))
        {
            return GeometryParts.Line(GeometryParts.Ring(ReadPositions()).Coordinates);
        }

        if (AcceptType("POLYGON"u8) || AcceptType("TRIANGLE"u8))
        {
            return ReadPolygon();
        }

        if (AcceptType("MULTIPOINT"u8))
        {
            return factory.CreateMultiPoint(ReadList((ref reader) => reader.ReadMemberPoint()));
        }

        if (AcceptType("MULTILINESTRING"u8))
        {
            return factory.CreateMultiLineString(ReadList((ref reader) => GeometryParts.Line(reader.ReadPositions())));
        }

        if (AcceptType("MULTIPOLYGON"u8))
        {
            return factory.CreateMultiPolygon(ReadList((ref reader) => reader.ReadPolygon()));
        }

        return AcceptType("GEOMETRYCOLLECTION"u8)
            ? factory.CreateGeometryCollection(ReadList((ref reader) => reader.ReadGeometry(depth + 1)))
            : throw Expected("a type of geometry, such as POINT or POLYGON,");
    }

    private Polygon ReadPolygon() => GeometryParts.Polygon(ReadList((ref reader) => GeometryParts.Ring(reader.ReadPositions())));

    /// <summary>The points of a MULTIPOINT are written with and without parentheses.</summary>
    private Point ReadMemberPoint()
    {
        var isBare = !IsAtEnd() && text[position] is not ((byte)'(' or (byte)'E' or (byte)'e');
        return GeometryParts.Point(isBare ? [ReadPosition()] : ReadPositions());
    }

    private Coordinate[] ReadPositions() => ReadList((ref reader) => reader.ReadPosition());

    private T[] ReadList<T>(Part<T> read)
    {
        if (Accept("EMPTY"u8))
        {
            return [];
        }

        List<T> parts = Accept('(') ? [] : throw Expected("'(' or EMPTY");
        do
        {
            parts.Add(read(ref this));
        }
        while (Accept(','));

        return Accept(')') ? [.. parts] : throw Expected("',' or ')'");
    }

    private Coordinate ReadPosition()
    {
        Span<double> ordinates = stackalloc double[4];
        var count = 0;
        while (count < (width == 0 ? ordinates.Length : width) && TryReadNumber(out ordinates[count]))
        {
            count++;
        }

        width = count >= Math.Max(2, width) ? count : throw Expected("a finite number");
        return GeometryParts.Position(ordinates[..count], isMeasured);
    }

    private bool TryReadNumber(out double number)
    {
        SkipBlanks();
        var rest = text[position..];
        var length = Math.Max(0, rest.IndexOfAnyExcept(NumberBytes));
        number = 0;
        if (length == 0 || !GeometryParts.TryParseOrdinate(rest[..length], out number))
        {
            return false;
        }

        position += length;
        return true;
    }

    private bool AcceptType(ReadOnlySpan<byte> name)
    {
        if (!Accept(name))
        {
            return false;
        }

        var hasZ = Accept("Z"u8);
        isMeasured = Accept("M"u8);
        width = hasZ || isMeasured ? (hasZ && isMeasured ? 4 : 3) : 0;
        return true;
    }

    private bool Accept(ReadOnlySpan<byte> word)
    {
        SkipBlanks();
        var isThere = text.Length - position >= word.Length && Ascii.EqualsIgnoreCase(text.Slice(position, word.Length), word);
        position += isThere ? word.Length : 0;
        return isThere;
    }

    private bool Accept(char mark)
    {
        var isThere = !IsAtEnd() && text[position] == mark;
        position += isThere ? 1 : 0;
        return isThere;
    }

    private bool IsAtEnd()
    {
        SkipBlanks();
        return position == text.Length;
    }

    private void SkipBlanks()
    {
        while (position < text.Length && text[position] is (byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n')
        {
            position++;
        }
    }

    private readonly FormatException Expected(string what) =>
        new($"expected {what} at character {Encoding.UTF8.GetCharCount(text[..position]) + 1}");
}
