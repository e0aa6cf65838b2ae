using System.Xml.Linq;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>Writes the text of a geo:gmlLiteral, with the elements that GML 3.1 and 3.2 share. GML has no measures.</summary>
internal sealed class GmlWriter(XNamespace gml)
{
    public const string Namespace = "http://www.opengis.net/gml/3.2";

    public static string Write(Geometry geometry, Crs crs, string? gmlNamespace) => Finish(For(gmlNamespace).ElementOf(geometry), crs);

    public static string Write(Envelope envelope, Crs crs, string? gmlNamespace) => Finish(For(gmlNamespace).ElementOf(envelope), crs);

    private static GmlWriter For(string? name) => new(name is null || name == XNamespace.Xml.NamespaceName ? Namespace : name);

    private static string Finish(XElement root, Crs crs)
    {
        root.Add(new XAttribute(XNamespace.Xmlns + "gml", root.Name.NamespaceName), new XAttribute("srsName", crs.Iri));
        return root.ToString(SaveOptions.DisableFormatting);
    }

    private XElement ElementOf(Envelope envelope) => new(
        gml + "Envelope",
        Positions("lowerCorner", GeometryParts.Point([new(envelope.MinX, envelope.MinY)])),
        Positions("upperCorner", GeometryParts.Point([new(envelope.MaxX, envelope.MaxY)])));

    private XElement ElementOf(Geometry geometry) => geometry switch
    {
        Point => new(gml + "Point", Positions("pos", geometry)),
        LineString => new(gml + "LineString", Positions("posList", geometry)),
        Polygon { IsEmpty: true } => new(gml + "Polygon"),
        Polygon polygon => new(gml + "Polygon", Ring("exterior", polygon.Shell), polygon.Holes.Select(hole => Ring("interior", hole))),
        MultiPoint points => Collection("MultiPoint", "pointMember", points),
        MultiLineString lines => Collection("MultiCurve", "curveMember", lines),
        MultiPolygon polygons => Collection("MultiSurface", "surfaceMember", polygons),
        _ => Collection("MultiGeometry", "geometryMember", (GeometryCollection)geometry),
    };

    private XElement Collection(string name, string property, GeometryCollection collection) =>
        new(gml + name, collection.Geometries.Select(member => new XElement(gml + property, ElementOf(member))));

    private XElement Ring(string property, LinearRing ring) =>
        new(gml + property, new XElement(gml + "LinearRing", Positions("posList", ring)));

    private XElement Positions(string name, Geometry geometry)
    {
        var hasZ = GeometryParts.HasZ(geometry);
        var ordinates = geometry.Coordinates.SelectMany(at => hasZ ? [at.X, at.Y, at.Z] : new[] { at.X, at.Y });
        return new(gml + name, hasZ ? new XAttribute("srsDimension", 3) : null, string.Join(' ', ordinates.Select(GeometryParts.Write)));
    }
}
