using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>The azimuthal equidistant projection about a point, in metres. It serves for less than a hemisphere.</summary>
/// <param name="centreX">The longitude of the point.</param>
/// <param name="centreY">Its latitude.</param>
/// <param name="tolerance">How many metres an edge may stray when it is brought back to longitudes and latitudes.</param>
internal sealed class LocalMap(double centreX, double centreY, double tolerance)
{
    /// <summary>An edge that runs through a pole turns by 180 degrees however often it is halved.</summary>
    private const int MostHalvings = 24;

    private const double WidestEdge = 30;

    public static Geometry World => GeometryParts.Factory.ToGeometry(new Envelope(-180, 180, -90, 90));

    /// <summary>Cuts a valid polygon at the antimeridian, and moves the parts to between -180 and 180.</summary>
    public static IEnumerable<Geometry> Wrap(Geometry area)
    {
        var extent = area.EnvelopeInternal;
        if (area.IsEmpty || (extent.MinX >= -180 && extent.MaxX <= 180))
        {
            return [area];
        }

        var (first, last) = ((int)Math.Floor((extent.MinX + 180) / 360), (int)Math.Floor((extent.MaxX + 180) / 360));
        return Enumerable.Range(first, last - first + 1)
            .Select(turns => AffineTransformation.TranslationInstance(-360 * turns, 0).Transform(area))
            .SelectMany(moved => PolygonExtracter.GetPolygons(Clip(moved)));
    }

    public Coordinate Project(Coordinate position)
    {
        var (metres, azimuth, _) = Wgs84.Way(centreX, centreY, position.X, position.Y);
        var (sine, cosine) = double.SinCosPi(azimuth / 180);
        return new(metres * sine, metres * cosine);
    }

    public Geometry ToGlobe(Polygon polygon) => polygon.Holes.Select(Inside).Aggregate(Inside(polygon.Shell), Overlays.Difference);

    private static Geometry Clip(Geometry area) => Overlays.Intersection(area, World);

    private static Geometry AreaOf(List<Coordinate> ring)
    {
        var polygon = GeometryParts.Factory.CreatePolygon([.. ring, ring[0]]);
        return polygon.IsValid ? polygon : GeometryFixer.Fix(polygon);
    }

    private static double Near(double longitude, double other) => longitude + (360 * Math.Round((other - longitude) / 360));

    private Geometry Inside(LinearRing ring)
    {
        var corners = ring.Coordinates;
        List<Coordinate> path = [Unproject(corners[0])];
        for (var end = 1; end < corners.Length; end++)
        {
            Trace(corners[end - 1], corners[end], Unproject(corners[end]), path, MostHalvings);
        }

        var turn = 360 * Math.Round((path[^1].X - path[0].X) / 360);
        path.RemoveAt(path.Count - 1);
        var parts = turn == 0 ? Wrap(AreaOf(path)) : [Clip(AroundPole(path, turn))];
        return GeometryParts.Factory.CreateMultiPolygon([.. parts.SelectMany(PolygonExtracter.GetPolygons).Cast<Polygon>()]);
    }

    /// <summary>Lays a ring that goes round the pole end to end, well past both sides of the world, and closes it along the pole.</summary>
    private Geometry AroundPole(List<Coordinate> path, double turn)
    {
        const int Turns = 5;
        var pole = Math.CopySign(90, centreY);

        // From the vertex nearest to the pole, the way there crosses nothing.
        var start = path.IndexOf(path.MaxBy(position => position.Y * pole)!);
        var shift = Near(path[start].X, -turn * Turns / 2) - path[start].X;
        List<Coordinate> ring = [];
        for (var index = start; index <= start + (Turns * path.Count); index++)
        {
            var (turns, place) = Math.DivRem(index, path.Count);
            ring.Add(new(path[place].X + (Math.Round(shift) + (turns * turn)), path[place].Y));
        }

        return AreaOf([.. ring, new(ring[^1].X, pole), new(ring[0].X, pole)]);
    }

    /// <summary>Adds an edge to the path, in as many pieces as it needs, with longitudes that go on without a jump.</summary>
    private void Trace(Coordinate from, Coordinate to, Coordinate end, List<Coordinate> path, int halvings)
    {
        var edge = new GlobeEdge(path[^1].X, path[^1].Y, Near(end.X, path[^1].X), end.Y);
        if (halvings > 0 && edge.Sag > tolerance)
        {
            var half = new Coordinate((from.X + to.X) / 2, (from.Y + to.Y) / 2);
            var (middle, (x, y)) = (Unproject(half), edge.At(0.5));
            if (Math.Abs(edge.X2 - edge.X1) > WidestEdge || (Geocentric.Of(x, y) - Geocentric.Of(middle.X, middle.Y)).Length > tolerance)
            {
                Trace(from, half, middle, path, halvings - 1);
                Trace(half, to, end, path, halvings - 1);
                return;
            }
        }

        path.Add(new(edge.X2, edge.Y2));
    }

    private Coordinate Unproject(Coordinate position)
    {
        var azimuth = double.RadiansToDegrees(Math.Atan2(position.X, position.Y));
        var (x, y) = Wgs84.Travel(centreX, centreY, azimuth, double.Hypot(position.X, position.Y));
        return new(x, y);
    }
}
