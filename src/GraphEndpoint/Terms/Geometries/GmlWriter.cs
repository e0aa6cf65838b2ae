using System.Xml.Linq;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>Writes the text of a geo:gmlLiteral, with the elements that GML 3.1 and 3.2 share. GML has no measures.</summary>
internal sealed class GmlWriter(XNamespace gml)
{
    public const string Namespace = "http://www.opengis.net/gml/3.2";

    public static string Write(Geometry geometry, Crs crs, string? gmlNamespace)
    {
        var name = gmlNamespace is null || gmlNamespace == XNamespace.Xml.NamespaceName ? Namespace : gmlNamespace;
        var root = new GmlWriter(name).ElementOf(geometry);
        root.Add(new XAttribute(XNamespace.Xmlns + "gml", name), new XAttribute("srsName", crs.Iri));
        return root.ToString(SaveOptions.DisableFormatting);
    }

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
