using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Linemerge;
using NetTopologySuite.Operation.OverlayNG;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>What lies within some metres of a geometry in CRS84, as polygons between the longitudes -180 and 180.</summary>
/// <remarks>No map keeps distances over a continent. So the outline is cut into stretches, each widened on a map of its own.</remarks>
internal static class GlobeBuffer
{
    /// <summary>In degrees. Distances from a stretch this long are true to a few parts in ten thousand on its map.</summary>
    private const double LongestStretch = 2;

    /// <summary>Less than the way from the equator to a pole, so that a widened stretch holds one pole at most.</summary>
    private const double WidestStep = 9_000_000;

    private const double RelativeTolerance = 5e-4;
    private const double LeastTolerance = 1e-3;
    private const int MostVertices = 2_000_000;

    public static BufferParameters Rounding { get; } = new(quadrantSegments: 16) { SimplifyFactor = RelativeTolerance };

    /// <summary>A negative distance shrinks polygons. Null if the result would need too many vertices.</summary>
    public static Geometry? Of(Geometry valid, double metres)
    {
        if (metres >= Wgs84.GreatestDistance && !valid.IsEmpty)
        {
            return LocalMap.World;
        }

        var areas = PolygonExtracter.GetPolygons(valid).SelectMany(LocalMap.Wrap).ToList();

        // The short step comes first, as it leaves a short outline for the others.
        var width = Math.Min(Math.Abs(metres), Wgs84.GreatestDistance);
        var rest = Math.Max(0, Math.Ceiling(width / WidestStep) - 1) * WidestStep;
        var step = width - rest;
        var tolerance = Math.Max(LeastTolerance, step * RelativeTolerance);
        var outline = metres > 0 ? valid : Union(areas);
        if (GlobeEdge.AllOf(outline).Sum(edge => PiecesOf(edge, tolerance)) > MostVertices + outline.NumPoints)
        {
            return null;
        }

        var paths = metres > 0 ? GlobeEdge.PathsOf(outline) : GlobeEdge.PathsOf(Coast(outline));
        var margin = paths.SelectMany(path => Stretches(path, tolerance)).SelectMany(stretch => Widen(stretch, step, tolerance));
        var result = metres switch
        {
            > 0 => Union([.. areas, .. margin]),
            < 0 => Union([Overlays.Difference(outline, Union([.. margin]))]),
            _ => outline,
        };
        return rest > 0 ? Of(result, Math.CopySign(rest, metres)) : result;
    }

    /// <summary>The rings of an area without what only the map makes an edge: a pole, and where it goes on over the antimeridian.</summary>
    private static Geometry Coast(Geometry area)
    {
        var lines = GlobeEdge.AllOf(area)
            .Where(edge => !(edge.Y1 == edge.Y2 && Math.Abs(edge.Y1) == 90))
            .Select(edge => (Geometry)GeometryParts.Factory.CreateLineString([new Coordinate(edge.X1, edge.Y1), new(edge.X2, edge.Y2)]))
            .ToLookup(line => line.EnvelopeInternal is { Width: 0, MinX: var x } && Math.Abs(x) == 180 ? Math.Sign(x) : 0);
        var merger = new LineMerger();
        merger.Add(lines[0]);
        var west = AffineTransformation.TranslationInstance(360, 0).Transform(Multi(lines[-1]));
        merger.Add(west.SymmetricDifference(Multi(lines[1])));
        return Multi(merger.GetMergedLineStrings());

        static Geometry Multi(IEnumerable<Geometry> parts) => GeometryParts.Factory.CreateMultiLineString([.. parts.Cast<LineString>()]);
    }

    private static Geometry Union(List<Geometry> parts)
    {
        var areas = parts.SelectMany(PolygonExtracter.GetPolygons).Where(area => !area.IsEmpty).ToList();
        return areas.Count == 0 ? GeometryParts.Factory.CreatePolygon() : OverlayNGRobust.Union(areas);
    }

    /// <summary>Into how many pieces an edge must be cut for each to be straight on a map.</summary>
    private static double PiecesOf(GlobeEdge edge, double tolerance) =>
        Math.Max(1, Math.Ceiling(Math.Max(Math.Sqrt(edge.Sag / tolerance), 2 * edge.Span / LongestStretch)));

    private static IEnumerable<List<Coordinate>> Stretches(Coordinate[] path, double tolerance)
    {
        List<Coordinate> stretch = [path[0]];
        var extent = new Envelope(path[0]);
        for (var end = 1; end < path.Length; end++)
        {
            var edge = new GlobeEdge(path[end - 1].X, path[end - 1].Y, path[end].X, path[end].Y);
            var pieces = PiecesOf(edge, tolerance);
            for (var piece = 1; piece <= pieces; piece++)
            {
                var (x, y) = edge.At(piece / pieces);
                extent.ExpandToInclude(x, y);
                if (extent.MaxExtent > LongestStretch)
                {
                    yield return stretch;
                    stretch = [stretch[^1]];
                    extent = new(stretch[0], new Coordinate(x, y));
                }

                if (!stretch[^1].Equals2D(new(x, y)))
                {
                    stretch.Add(new(x, y));
                }
            }
        }

        yield return stretch;
    }

    private static IEnumerable<Geometry> Widen(List<Coordinate> stretch, double metres, double tolerance)
    {
        // The library widens a closed line on each side apart, which leaves false holes if the ring is small.
        if (stretch.Count > 2 && stretch[0].Equals2D(stretch[^1]))
        {
            return Widen(stretch[..^1], metres, tolerance).Concat(Widen(stretch[^2..], metres, tolerance));
        }

        var centre = new Envelope(stretch).Centre;
        var map = new LocalMap(centre.X, centre.Y, tolerance);
        var positions = stretch.ConvertAll(map.Project);
        Geometry line = positions.Count == 1
            ? GeometryParts.Factory.CreatePoint(positions[0])
            : GeometryParts.Factory.CreateLineString([.. positions]);
        return PolygonExtracter.GetPolygons(BufferOp.Buffer(line, metres, Rounding))
            .Where(polygon => !polygon.IsEmpty)
            .Select(polygon => map.ToGlobe((Polygon)polygon));
    }
}
