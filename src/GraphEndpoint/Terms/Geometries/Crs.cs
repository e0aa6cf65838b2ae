using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>A coordinate reference system. The spellings of one that we know are equal; any other is known by its IRI alone.</summary>
internal sealed partial record Crs(string Iri)
{
    public static readonly Crs Crs84 = new("http://www.opengis.net/def/crs/OGC/1.3/CRS84");
    public static readonly Crs Epsg4326 = new("http://www.opengis.net/def/crs/EPSG/0/4326");
    public static readonly Crs WebMercator = new("http://www.opengis.net/def/crs/EPSG/0/3857");

    private const double MercatorRadius = 6378137;
    private const double MetresInDegree = MercatorRadius * Math.PI / 180;

    public bool IsKnown => this == Crs84 || this == Epsg4326 || this == WebMercator;

    public static Crs Named(string name)
    {
        if (name == Crs84.Iri)
        {
            return Crs84;
        }

        return Spelling().Match(name).Groups["code"].Value.ToUpperInvariant() switch
        {
            "CRS84" or "CRS84H" => Crs84,
            "4326" or "4979" => Epsg4326,
            "3857" or "900913" => WebMercator,
            _ => new(name),
        };
    }

    /// <summary>Moves the vertices of a geometry in this system, which must be known, to CRS84.</summary>
    public Geometry ToCrs84(Geometry geometry)
    {
        if (this == WebMercator)
        {
            return Move(geometry, (x, y) => (x / MetresInDegree, double.RadiansToDegrees(Math.Atan(Math.Sinh(y / MercatorRadius)))));
        }

        return this == Epsg4326 ? Move(geometry, (x, y) => (y, x)) : geometry;
    }

    /// <summary>The other way. A pole, which Web Mercator cannot show, gets a coordinate that is not a number.</summary>
    public Geometry FromCrs84(Geometry geometry) =>
        this == WebMercator ? Move(geometry, (x, y) => (x * MetresInDegree, Northing(y))) : ToCrs84(geometry);

    private static double Northing(double latitude) =>
        Math.Abs(latitude) < 90 ? MercatorRadius * Math.Asinh(Math.Tan(double.DegreesToRadians(latitude))) : double.NaN;

    private static Geometry Move(Geometry geometry, Func<double, double, (double X, double Y)> move)
    {
        var copy = geometry.Copy();
        copy.Apply(new Mover(move));
        return copy;
    }

    [GeneratedRegex(
        """
        ^( (https?://www\.opengis\.net/def/crs/OGC/[0-9.]+/ | urn:ogc:def:crs:OGC:([0-9.]*:)? | OGC:)? (?<code>CRS84h?)
         | (https?://www\.opengis\.net/def/crs/EPSG/([0-9.]+/)? | urn:(x-)?ogc:def:crs:EPSG:([0-9.]*:)? | EPSG:) (?<code>[0-9]+) )\z
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Spelling();

    private sealed class Mover(Func<double, double, (double X, double Y)> move) : ICoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i)
        {
            var (x, y) = move(seq.GetX(i), seq.GetY(i));
            seq.SetX(i, x);
            seq.SetY(i, y);
        }
    }
}
