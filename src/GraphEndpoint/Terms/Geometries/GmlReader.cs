using System.Buffers;
using System.Xml;
using System.Xml.Linq;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>Reads the linear geometries of GML 2, 3.1 and 3.2. Elements go by their local names, as data has many namespaces.</summary>
internal sealed class GmlReader(Crs crs)
{
    /// <summary>A level of geometry takes two elements, and a ring of curves in a patch about a dozen.</summary>
    private const int MostElementDepth = (2 * GeometryParts.MostDepth) + 12;

    private static readonly SearchValues<char> NotInIri = SearchValues.Create("<> \t\r\n");
    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };

    private static GeometryFactory Factory => GeometryParts.Factory;

    /// <exception cref="FormatException">The text is ill-formed.</exception>
    public static (Geometry Geometry, Crs Crs, string? Namespace) Read(string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return (Factory.CreateGeometryCollection(), Crs.Crs84, null);
        }

        var root = Load(text.Trim());
        if (root.DescendantsAndSelf().Any(HasStrayText))
        {
            throw new FormatException("there is text outside the elements for coordinates");
        }

        var crs = root.DescendantsAndSelf().Select(CrsOf).FirstOrDefault(named => named is not null) ?? Crs.Crs84;
        return (new GmlReader(crs).ReadGeometry(root, depth: 0), crs, root.Name.NamespaceName is { Length: > 0 } name ? name : null);
    }

    private static XElement Load(string text)
    {
        try
        {
            // Building a deep tree takes quadratic time, so depth is checked first.
            using (var scan = Open(text))
            {
                while (scan.Read())
                {
                    GeometryParts.CheckDepth(scan.Depth > MostElementDepth ? scan.Depth : 0);
                }
            }

            using var reader = Open(text);
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw new FormatException($"not well-formed XML: {error.Message}", error);
        }
    }

    /// <summary>A literal cut out of a document often lacks the declaration of its prefix.</summary>
    private static XmlReader Open(string text)
    {
        var prefixes = new XmlNamespaceManager(new NameTable());
        prefixes.AddNamespace("gml", GmlWriter.Namespace);
        return XmlReader.Create(new StringReader(text), Settings, new XmlParserContext(null, prefixes, null, XmlSpace.None));
    }

    /// <summary>The names of GML's objects start with a capital, and they hold nothing but elements.</summary>
    private static bool HasStrayText(XElement element) =>
        element.Name.LocalName is [>= 'A' and <= 'Z', _, ..]
        && element.Name.Namespace == element.AncestorsAndSelf().Last().Name.Namespace
        && element.Nodes().Any(node => node is XText text && !string.IsNullOrWhiteSpace(text.Value));

    private static Crs? CrsOf(XElement element) => element.Attribute("srsName")?.Value.Trim() switch
    {
        null or "" => null,

        // GML 2's own spelling has always meant longitude first.
        "http://www.opengis.net/gml/srs/epsg.xml#4326" => Crs.Crs84,
        "http://www.opengis.net/gml/srs/epsg.xml#3857" => Crs.WebMercator,
        var name when name.AsSpan().ContainsAny(NotInIri) => throw new FormatException("the srsName is not an IRI"),
        var name => Crs.Named(name),
    };

    /// <summary>The children, but for those that only describe the geometry.</summary>
    private static IEnumerable<XElement> Content(XElement element) => element.Elements().Where(child =>
        child.Name.LocalName is not ("name" or "description" or "descriptionReference" or "identifier" or "metaDataProperty"));

    private static FormatException Unexpected(XElement element) =>
        new($"the element {element.Name.LocalName} is not supported in {element.Parent?.Name.LocalName ?? "a GML literal"}");

    private static Coordinate[] ReadPositions(XElement element) => [.. Content(element).SelectMany(ReadPositionsIn)];

    private static IEnumerable<Coordinate> ReadPositionsIn(XElement child) => child.Name.LocalName switch
    {
        "pos" or "lowerCorner" or "upperCorner" => Numbers(child.Value) is { Length: > 0 } numbers ? [Position(numbers)] : [],
        "posList" => Numbers(child.Value).Chunk(DimensionOf(child)).Select(numbers => Position(numbers, DimensionOf(child))),
        "coordinates" => ReadTuples(child),
        "coord" => [Position([.. child.Elements().SelectMany(ordinate => Numbers(ordinate.Value))])],
        "pointProperty" or "pointRep" when child.Elements().ToArray() is [{ Name.LocalName: "Point" } point] => ReadPositions(point),
        _ => throw Unexpected(child),
    };

    private static IEnumerable<Coordinate> ReadTuples(XElement element)
    {
        var comma = element.Attribute("cs")?.Value is { Length: > 0 } cs ? cs : ",";
        var point = element.Attribute("decimal")?.Value is { Length: > 0 } mark ? mark : ".";
        var between = element.Attribute("ts")?.Value;
        var text = string.Join(comma, element.Value.Split(comma, StringSplitOptions.TrimEntries));
        var tuples = string.IsNullOrWhiteSpace(between) ? Words(text) : element.Value.Split(between, StringSplitOptions.TrimEntries);
        return tuples.Select(tuple => Position([.. tuple.Split(comma).Select(word => Number(word.Trim().Replace(point, ".")))]));
    }

    private static int DimensionOf(XElement list) =>
        list.AncestorsAndSelf().Attributes("srsDimension").FirstOrDefault()?.Value.Trim() switch
        {
            null or "2" => 2,
            "3" => 3,
            _ => throw new FormatException("the srsDimension must be 2 or 3"),
        };

    private static Coordinate Position(double[] numbers, int? dimension = null) =>
        numbers.Length is 2 or 3 && numbers.Length == (dimension ?? numbers.Length)
            ? GeometryParts.Position(numbers)
            : throw new FormatException($"a position cannot have {numbers.Length} numbers here");

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static double[] Numbers(string text) => Array.ConvertAll(Words(text), Number);

    private static double Number(string word) => GeometryParts.TryParseOrdinate(word, out var number)
        ? number
        : throw new FormatException($"'{word[..Math.Min(word.Length, 40)]}' is not a finite number");

    /// <summary>Joins pieces of a curve, each of which starts where the one before ends.</summary>
    private static Coordinate[] Chain(IEnumerable<LineString> pieces)
    {
        var positions = new List<Coordinate>();
        foreach (var piece in pieces.Where(piece => !piece.IsEmpty))
        {
            if (positions.Count > 0 && !positions[^1].Equals2D(piece.Coordinate))
            {
                throw new FormatException("a piece of a curve does not start where the one before ends");
            }

            positions.AddRange(piece.Coordinates.AsSpan(positions.Count == 0 ? 0 : 1));
        }

        return [.. positions];
    }

    private static Geometry ReadEnvelope(XElement element) => ReadPositions(element) switch
    {
        [] => Factory.CreatePolygon(),
        [var lower, var upper] when lower.X <= upper.X && lower.Y <= upper.Y => Factory.ToGeometry(new Envelope(lower, upper)),
        _ => throw new FormatException("an envelope has a lower corner, then an upper one"),
    };

    private Geometry ReadGeometry(XElement element, int depth)
    {
        GeometryParts.CheckDepth(depth);
        if (CrsOf(element) is { } own && own != crs)
        {
            throw new FormatException("the parts of the geometry differ in their srsName");
        }

        return element.Name.LocalName switch
        {
            "Point" => GeometryParts.Point(ReadPositions(element)),
            "LineString" or "LineStringSegment" => GeometryParts.Line(ReadPositions(element)),
            "LinearRing" => GeometryParts.Line(GeometryParts.Ring(ReadPositions(element)).Coordinates),
            "Curve" or "CompositeCurve" or "Ring" => GeometryParts.Line(Chain(ReadMembers<LineString>(element, depth))),
            "Polygon" or "PolygonPatch" or "Triangle" or "Rectangle" => ReadPolygon(element, depth),
            "Surface" or "CompositeSurface" => Merge(ReadPolygons(element, depth)),
            "Envelope" or "Box" => ReadEnvelope(element),
            "MultiPoint" => Factory.CreateMultiPoint(ReadMembers<Point>(element, depth)),
            "MultiCurve" or "MultiLineString" => Factory.CreateMultiLineString(ReadMembers<LineString>(element, depth)),
            "MultiSurface" or "MultiPolygon" => Factory.CreateMultiPolygon(ReadPolygons(element, depth)),
            "MultiGeometry" => Factory.CreateGeometryCollection(ReadMembers<Geometry>(element, depth)),
            _ => throw Unexpected(element),
        };

        static Geometry Merge(Polygon[] patches) => patches is [var only] ? only : Factory.CreateMultiPolygon(patches);
    }

    private Polygon ReadPolygon(XElement element, int depth)
    {
        var isFirst = true;
        foreach (var boundary in Content(element))
        {
            var name = boundary.Name.LocalName;
            if (isFirst ? name is not ("exterior" or "outerBoundaryIs") : name is not ("interior" or "innerBoundaryIs"))
            {
                throw new FormatException($"a polygon has one exterior, then its interiors, and not {name} there");
            }

            isFirst = false;
        }

        return GeometryParts.Polygon([.. ReadMembers<LineString>(element, depth).Select(ring => GeometryParts.Ring(ring.Coordinates))]);
    }

    private Polygon[] ReadPolygons(XElement element, int depth) =>
    [
        .. ReadMembers<IPolygonal>(element, depth)
            .SelectMany(member => member is MultiPolygon patches ? patches.Geometries.Cast<Polygon>() : [(Polygon)member]),
    ];

    /// <summary>The geometries inside the properties of an element, such as surfaceMember, segments or exterior.</summary>
    private T[] ReadMembers<T>(XElement element, int depth)
        where T : class
    {
        var members = new List<T>();
        foreach (var property in Content(element))
        {
            if (!property.HasElements && (property.HasAttributes || !string.IsNullOrWhiteSpace(property.Value)))
            {
                throw new FormatException($"{property.Name.LocalName} holds no geometry, and links are not followed");
            }

            members.AddRange(property.Elements().Select(member => ReadGeometry(member, depth + 1) as T ?? throw Unexpected(member)));
        }

        return [.. members];
    }
}
