using System.Text;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>Writes the text of a geo:wktLiteral, without needless blanks, and without the CRS if it is the default.</summary>
internal sealed class WktWriter(StringBuilder text, bool hasZ, bool hasM)
{
    public static string Write(Geometry geometry, Crs crs)
    {
        var text = new StringBuilder(crs == Crs.Crs84 ? "" : $"<{crs.Iri}> ");
        WriteTagged(text, geometry);
        return text.ToString();
    }

    private static void WriteTagged(StringBuilder text, Geometry geometry)
    {
        var (hasZ, hasM) = (GeometryParts.HasZ(geometry), GeometryParts.HasM(geometry));
        text.Append(GeometryParts.TypeOf(geometry).ToUpperInvariant());
        text.Append((hasZ, hasM) switch
        {
            (true, true) => " ZM ",
            (true, false) => " Z ",
            (false, true) => " M ",
            _ => geometry.IsEmpty ? " " : "",
        });
        new WktWriter(text, hasZ, hasM).WriteBody(geometry);
    }

    private void WriteBody(Geometry geometry)
    {
        switch (geometry)
        {
            case { IsEmpty: true }:
                text.Append("EMPTY");
                break;
            case Polygon polygon:
                WriteList([polygon.Shell, .. polygon.Holes], (LinearRing ring) => WriteBody(ring));
                break;
            case GeometryCollection { OgcGeometryType: OgcGeometryType.GeometryCollection } mixed:
                WriteList(mixed.Geometries, member => WriteTagged(text, member));
                break;
            case GeometryCollection collection:
                WriteList(collection.Geometries, WriteBody);
                break;
            default:
                WriteList(geometry.Coordinates, WritePosition);
                break;
        }
    }

    private void WriteList<T>(T[] parts, Action<T> write)
    {
        for (var index = 0; index < parts.Length; index++)
        {
            text.Append(index == 0 ? '(' : ',');
            write(parts[index]);
        }

        text.Append(')');
    }

    private void WritePosition(Coordinate position)
    {
        text.Append(GeometryParts.Write(position.X)).Append(' ').Append(GeometryParts.Write(position.Y));
        if (hasZ)
        {
            text.Append(' ').Append(GeometryParts.Write(position.Z));
        }

        if (hasM)
        {
            text.Append(' ').Append(GeometryParts.Write(position.M));
        }
    }
}
