using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>Lengths and areas on the ellipsoid of geometries in CRS84, as integrals along their edges.</summary>
internal static class GlobeMeasures
{
    private static readonly double Eccentricity = Math.Sqrt(Wgs84.SquaredEccentricity);

    /// <summary>Of all lines and rings, in metres.</summary>
    public static double Length(Geometry geometry) => GlobeEdge.AllOf(geometry).Sum(edge => MeanAlong(edge, y =>
    {
        var (east, north) = Wgs84.MetresPerDegree(y);
        return double.Hypot(east * (edge.X2 - edge.X1), north * (edge.Y2 - edge.Y1));
    }));

    /// <summary>Of all polygons, in square metres.</summary>
    public static double Area(Geometry geometry) =>
        PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Sum(polygon => AreaInside(polygon.Shell) - polygon.Holes.Sum(AreaInside));

    /// <summary>Adds up the strips between each edge and a parallel, which is a near one so that small rings keep their digits.</summary>
    private static double AreaInside(LinearRing ring)
    {
        var level = ring.IsEmpty ? 0 : AreaFromEquator(ring.Coordinate.Y);
        return Math.Abs(GlobeEdge.AllOf(ring).Sum(edge => (edge.X2 - edge.X1) * MeanAlong(edge, y => AreaFromEquator(y) - level)));
    }

    /// <summary>Up to a latitude, for one degree of longitude.</summary>
    private static double AreaFromEquator(double y)
    {
        const double Scale = Wgs84.EquatorialRadius * Wgs84.LeastRadius * Wgs84.RadiansPerDegree / 2;
        var sine = Math.Sin(y * Wgs84.RadiansPerDegree);
        return Scale * ((sine / (1 - (Wgs84.SquaredEccentricity * sine * sine))) + (Math.Atanh(Eccentricity * sine) / Eccentricity));
    }

    /// <summary>Gauss's rule of three points, on each degree of latitude.</summary>
    private static double MeanAlong(GlobeEdge edge, Func<double, double> ofLatitude)
    {
        var pieces = Math.Max(1, (int)Math.Ceiling(Math.Abs(edge.Y2 - edge.Y1)));
        var step = (edge.Y2 - edge.Y1) / pieces;
        var offset = step * Math.Sqrt(0.15);
        var sum = 0.0;
        for (var piece = 0; piece < pieces; piece++)
        {
            var middle = edge.Y1 + ((piece + 0.5) * step);
            sum += (5 * ofLatitude(middle - offset)) + (8 * ofLatitude(middle)) + (5 * ofLatitude(middle + offset));
        }

        return sum / (18 * pieces);
    }
}
