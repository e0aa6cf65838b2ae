using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>Reads and writes the geometry objects of RFC 7946, which are always in CRS84 and have no measures.</summary>
internal static class GeoJsonText
{
    private static readonly JsonDocumentOptions Options = new() { MaxDepth = (2 * GeometryParts.MostDepth) + 8 };

    private static GeometryFactory Factory => GeometryParts.Factory;

    /// <exception cref="FormatException">The text is ill-formed.</exception>
    public static Geometry Read(ReadOnlySpan<byte> text)
    {
        if (text.Trim(" \t\r\n"u8).IsEmpty)
        {
            return Factory.CreateGeometryCollection();
        }

        try
        {
            using var document = JsonDocument.Parse(text.ToArray(), Options);
            return ReadGeometry(document.RootElement, depth: 0);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The second is for a string with half a surrogate pair.
            throw new FormatException($"not well-formed JSON: {error.Message}", error);
        }
    }

    public static string Write(Geometry geometry)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            Write(json, geometry);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void Write(Utf8JsonWriter json, Geometry geometry)
    {
        json.WriteStartObject();
        json.WriteString("type", GeometryParts.TypeOf(geometry));
        if (geometry is GeometryCollection { OgcGeometryType: OgcGeometryType.GeometryCollection } mixed)
        {
            json.WriteStartArray("geometries");
            Array.ForEach(mixed.Geometries, member => Write(json, member));
            json.WriteEndArray();
        }
        else
        {
            json.WritePropertyName("coordinates");
            WriteCoordinates(json, geometry, GeometryParts.HasZ(geometry));
        }

        json.WriteEndObject();
    }

    private static Geometry ReadGeometry(JsonElement element, int depth)
    {
        GeometryParts.CheckDepth(depth);
        var type = Member(element, "type").ToString();
        CheckCrs(element);
        return type switch
        {
            "Point" => ReadPoint(Coordinates()),
            "LineString" => ReadLine(Coordinates()),
            "Polygon" => ReadPolygon(Coordinates()),
            "MultiPoint" => Factory.CreateMultiPoint(Each(Coordinates(), ReadPoint)),
            "MultiLineString" => Factory.CreateMultiLineString(Each(Coordinates(), ReadLine)),
            "MultiPolygon" => Factory.CreateMultiPolygon(Each(Coordinates(), ReadPolygon)),
            "GeometryCollection" =>
                Factory.CreateGeometryCollection(Each(Member(element, "geometries"), member => ReadGeometry(member, depth + 1))),
            _ => throw new FormatException($"'{type[..Math.Min(type.Length, 40)]}' is not a type of geometry"),
        };

        JsonElement Coordinates() => Member(element, "coordinates");
    }

    /// <summary>GeoJSON before the RFC could name a CRS. To ignore one would put the geometry in the wrong place.</summary>
    private static void CheckCrs(JsonElement element)
    {
        if (element.TryGetProperty("crs", out var named) && named.ValueKind != JsonValueKind.Null
            && Crs.Named(Member(Member(named, "properties"), "name").ToString()) is var crs && crs != Crs.Crs84 && crs != Crs.Epsg4326)
        {
            throw new FormatException("GeoJSON must be in longitude and latitude");
        }
    }

    private static Point ReadPoint(JsonElement position) =>
        GeometryParts.Point(Each(position, ReadNumber) is { Length: > 0 } ? [ReadPosition(position)] : []);

    private static LineString ReadLine(JsonElement positions) => GeometryParts.Line(Each(positions, ReadPosition));

    private static Polygon ReadPolygon(JsonElement rings) =>
        GeometryParts.Polygon(Each(rings, ring => GeometryParts.Ring(Each(ring, ReadPosition))));

    /// <summary>Numbers after the height have no defined meaning.</summary>
    private static Coordinate ReadPosition(JsonElement position)
    {
        var numbers = Each(position, ReadNumber);
        return GeometryParts.Position(numbers.AsSpan(0, Math.Min(numbers.Length, 3)));
    }

    private static double ReadNumber(JsonElement element) => GeometryParts.TryParseOrdinate(JsonMarshal.GetRawUtf8Value(element), out var n)
        ? n
        : throw new FormatException("a coordinate is not a finite number");

    private static JsonElement Member(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var member)
            ? member
            : throw new FormatException($"expected an object with the member \"{name}\"");

    private static T[] Each<T>(JsonElement array, Func<JsonElement, T> read) => array.ValueKind == JsonValueKind.Array
        ? [.. array.EnumerateArray().Select(read)]
        : throw new FormatException("the coordinates are not nested in arrays as the type demands");

    private static void WriteCoordinates(Utf8JsonWriter json, Geometry geometry, bool hasZ)
    {
        if (geometry is Point { IsEmpty: false })
        {
            WritePosition(json, geometry.Coordinate, hasZ);
            return;
        }

        json.WriteStartArray();
        if (geometry is LineString)
        {
            Array.ForEach(geometry.Coordinates, position => WritePosition(json, position, hasZ));
        }

        Geometry[] parts = geometry switch
        {
            Polygon polygon => [polygon.Shell, .. polygon.Holes],
            GeometryCollection collection => collection.Geometries,
            _ => [],
        };
        foreach (var part in parts.Where(part => !part.IsEmpty))
        {
            WriteCoordinates(json, part, hasZ);
        }

        json.WriteEndArray();
    }

    private static void WritePosition(Utf8JsonWriter json, Coordinate position, bool hasZ)
    {
        json.WriteStartArray();
        json.WriteNumberValue(position.X);
        json.WriteNumberValue(position.Y);
        if (hasZ)
        {
            json.WriteNumberValue(position.Z);
        }

        json.WriteEndArray();
    }
}
