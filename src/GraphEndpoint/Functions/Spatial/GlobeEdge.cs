using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>A line that is straight in longitude and latitude. A point is an edge whose ends are the same.</summary>
internal readonly record struct GlobeEdge(double X1, double Y1, double X2, double Y2)
{
    private const int MostSteps = 40;

    /// <summary>Metres along an edge. Near its least value, a distance changes by far less than that.</summary>
    private const double Precision = 1e-7;

    /// <summary>Something whose distance can be taken from any point.</summary>
    private interface ITarget
    {
        /// <summary>The azimuth is that in which the shortest way leaves the point.</summary>
        (double Metres, double Azimuth) From(double x, double y);
    }

    public bool IsPoint => X1 == X2 && Y1 == Y2;

    /// <summary>The degrees of longitude and of latitude that it crosses, added up.</summary>
    public double Span => Math.Abs(X2 - X1) + Math.Abs(Y2 - Y1);

    public Box Bounds => new(Math.Min(X1, X2), Math.Min(Y1, Y2), Math.Max(X1, X2), Math.Max(Y1, Y2));

    /// <summary>At most how many metres it strays from the straight line through the earth between its ends.</summary>
    public double Sag => Wgs84.GreatestRadius * Math.Pow(Span * Wgs84.RadiansPerDegree, 2) / 7;

    /// <summary>The points of a geometry, and the edges of its lines and rings.</summary>
    public static List<GlobeEdge> AllOf(Geometry geometry)
    {
        List<GlobeEdge> edges = [];
        foreach (var path in PathsOf(geometry))
        {
            for (var end = Math.Min(1, path.Length - 1); end < path.Length; end++)
            {
                var start = path[Math.Max(0, end - 1)];
                edges.Add(new(start.X, start.Y, path[end].X, path[end].Y));
            }
        }

        return edges;
    }

    /// <summary>The vertices of each point, line and ring that has any.</summary>
    public static IEnumerable<Coordinate[]> PathsOf(Geometry geometry) => PointExtracter.GetPoints(geometry)
        .Concat(LinearComponentExtracter.GetLines(geometry))
        .Where(part => !part.IsEmpty)
        .Select(part => part.Coordinates);

    /// <summary>The point at a share of the way, which is exactly an end for 0 and 1.</summary>
    public (double X, double Y) At(double share) =>
        share == 1 ? (X2, Y2) : (X1 + (share * (X2 - X1)), Math.Clamp(Y1 + (share * (Y2 - Y1)), -90, 90));

    public (GlobeEdge First, GlobeEdge Second) Halves()
    {
        var (x, y) = At(0.5);
        return (new(X1, Y1, x, y), new(x, y, X2, Y2));
    }

    /// <summary>The edges must not cross, and must be short enough that the distance has only one dip along each.</summary>
    public double DistanceTo(GlobeEdge other) =>
        IsPoint ? other.Nearest(new PointTarget(X1, Y1)).Metres : Nearest(new EdgeTarget(other)).Metres;

    /// <summary>Finds where the distance stops falling, by the rule of false position in its Illinois form.</summary>
    private Probe Nearest<TTarget>(TTarget target)
        where TTarget : struct, ITarget
    {
        var low = ProbeAt(0, target);
        if (IsPoint)
        {
            return low;
        }

        var high = ProbeAt(1, target);
        var best = low.Metres <= high.Metres ? low : high;
        var (lowSlope, highSlope, lastSide) = (low.Slope, high.Slope, 0);
        var length = Span * Wgs84.RadiansPerDegree * Wgs84.GreatestRadius;
        for (var step = 0; step < MostSteps && lowSlope < 0 && highSlope > 0; step++)
        {
            var probe = ProbeAt(low.Share + ((high.Share - low.Share) * lowSlope / (lowSlope - highSlope)), target);
            best = probe.Metres < best.Metres ? probe : best;
            var mostToGain = Math.Abs(probe.Slope) / probe.Metres * (high.Share - low.Share);
            if (probe.Metres < Precision || mostToGain < Precision || (high.Share - low.Share) * length < Precision)
            {
                break;
            }

            if (probe.Slope < 0)
            {
                (low, lowSlope, highSlope, lastSide) = (probe, probe.Slope, lastSide < 0 ? highSlope / 2 : highSlope, -1);
            }
            else
            {
                (high, highSlope, lowSlope, lastSide) = (probe, probe.Slope, lastSide > 0 ? lowSlope / 2 : lowSlope, 1);
            }
        }

        return best;
    }

    private Probe ProbeAt<TTarget>(double share, TTarget target)
        where TTarget : struct, ITarget
    {
        var (x, y) = At(share);
        var (metres, azimuth) = target.From(x, y);
        var (east, north) = Wgs84.MetresPerDegree(y);
        var (sine, cosine) = Math.SinCos(azimuth * Wgs84.RadiansPerDegree);
        var approach = (east * (X2 - X1) * sine) + (north * (Y2 - Y1) * cosine);
        return new(share, metres, -metres * approach);
    }

    /// <summary>The slope is that of half the squared distance, which is nearly linear even close to the target.</summary>
    private readonly record struct Probe(double Share, double Metres, double Slope);

    private readonly struct PointTarget(double targetX, double targetY) : ITarget
    {
        public (double Metres, double Azimuth) From(double x, double y)
        {
            var (metres, azimuth, _) = Wgs84.Way(x, y, targetX, targetY);
            return (metres, azimuth);
        }
    }

    private readonly struct EdgeTarget(GlobeEdge edge) : ITarget
    {
        public (double Metres, double Azimuth) From(double x, double y)
        {
            var (footX, footY) = edge.At(edge.IsPoint ? 0 : edge.Nearest(new PointTarget(x, y)).Share);
            return new PointTarget(footX, footY).From(x, y);
        }
    }
}
