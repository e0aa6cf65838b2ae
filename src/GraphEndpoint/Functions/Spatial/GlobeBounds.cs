using System.Runtime.CompilerServices;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>Cheap bounds on distances, from the spheres of the least and the greatest radius of curvature.</summary>
internal static class GlobeBounds
{
    /// <summary>The longitudes that are measured: 0 to 360 too, and enough beyond -180 for what hangs over the antimeridian.</summary>
    private const double West = -270;
    private const double East = 360;

    /// <summary>Covers the error of <see cref="Sine"/>.</summary>
    private const double Margin = 1.0001;

    private const double HalfRadians = Wgs84.RadiansPerDegree / 2;

    public static bool IsOnGlobe(double x, double y) => x is >= West and <= East && Math.Abs(y) <= 90;

    public static bool IsOnGlobe(in Box box) => IsOnGlobe(box.MinX, box.MinY) && IsOnGlobe(box.MaxX, box.MaxY);

    /// <summary>Whether two points on the globe are within a distance, which must not be negative.</summary>
    public static bool AreWithin(double x1, double y1, double x2, double y2, double metres)
    {
        var across = Math.Abs(x1 - x2);
        across = Math.Abs(across - (360 * Math.Round(across * (1.0 / 360))));
        var (north, east) = (Sine((y1 - y2) * HalfRadians), Sine(across * HalfRadians));
        var cosines = Sine((90 - Math.Abs(y1)) * Wgs84.RadiansPerDegree) * Sine((90 - Math.Abs(y2)) * Wgs84.RadiansPerDegree);
        var haversine = (north * north) + (cosines * east * east);
        if (metres < 3 * Wgs84.LeastRadius)
        {
            var outer = Sine((metres + Wgs84.Slack) * (0.5 / Wgs84.LeastRadius));
            if (haversine > outer * outer * Margin)
            {
                return false;
            }

            var inner = Sine((metres - Wgs84.Slack) * (0.5 / Wgs84.GreatestRadius));
            if (haversine * Margin < inner * inner && inner > 0)
            {
                return true;
            }
        }

        var chord = (Geocentric.Of(x1, y1) - Geocentric.Of(x2, y2)).Length;
        return Wgs84.LeastArcOver(chord) <= metres && (Wgs84.GreatestArcOver(chord) <= metres || Wgs84.Distance(x1, y1, x2, y2) <= metres);
    }

    public static double LeastDistance(in Box a, in Box b)
    {
        var middles = Math.Abs(a.MinX + a.MaxX - b.MinX - b.MaxX) / 2;
        var across = Math.Abs(middles - (360 * Math.Round(middles / 360))) - ((a.Width + b.Width) / 2);
        var up = Math.Clamp(Math.Max(a.MinY - b.MaxY, b.MinY - a.MaxY), 0, 180);
        var angle = up * Wgs84.RadiansPerDegree;
        if (across > 0)
        {
            var (cosineA, cosineB) = (NarrowestCosine(a), NarrowestCosine(b));
            var (north, east) = (Sine(up * HalfRadians), Sine(across * HalfRadians));
            var haversine = (north * north) + (cosineA * cosineB * east * east);

            // If one box reaches a pole that says little, but the other is still some way from its nearest meridian.
            var toMeridian = Math.Max(cosineA, cosineB) * Sine(Math.Min(across, 90) * Wgs84.RadiansPerDegree);
            angle = Math.Max(2 * Math.Asin(Math.Sqrt(Math.Min(1, haversine / Margin))), toMeridian / Margin);
        }

        return Math.Max(0, (angle * Wgs84.LeastRadius) - Wgs84.Slack);
    }

    public static Box[] Around(in Box box, double metres)
    {
        var angle = ((metres > 0 ? metres : 0) + Wgs84.Slack) / Wgs84.LeastRadius;
        var up = angle / Wgs84.RadiansPerDegree;
        var (south, north) = (Math.Clamp(box.MinY - up, -90, 90), Math.Clamp(box.MaxY + up, -90, 90));
        var reach = south == -90 || north == 90 ? 1 : Math.Sin(angle) / NarrowestCosine(box) * Margin;
        var across = reach < 1 ? (Math.Asin(reach) / Wgs84.RadiansPerDegree) + 1e-12 : 180;
        var (west, east) = (box.MinX - across, box.MaxX + across);
        if (!(east - west < 360) || west < 2 * West || east > 2 * East)
        {
            return [new(West, south, East, north)];
        }

        // The window comes again every 360 degrees: once or twice among the longitudes measured, or three times if it is wide.
        var (first, last) = (Math.Ceiling((West - east) / 360), Math.Floor((East - west) / 360));
        var (western, eastern) = (Copy(first), Copy(last));
        if (last - first < 2)
        {
            return first == last ? [western] : [western, eastern];
        }

        return western.Width < eastern.Width ? [western, Copy(first + 1).Union(eastern)] : [western.Union(Copy(first + 1)), eastern];

        Box Copy(double turns) => new(Math.Max(West, west + (360 * turns)), south, Math.Min(East, east + (360 * turns)), north);
    }

    private static double NarrowestCosine(in Box box) =>
        Sine(Math.Max(0, 90 - Math.Max(Math.Abs(box.MinY), Math.Abs(box.MaxY))) * Wgs84.RadiansPerDegree);

    /// <summary>Up to a right angle, this much of Taylor's series is off by less than 4 parts in a million.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sine(double radians)
    {
        var square = radians * radians;
        var tail = (1.0 / 120) + (square * ((-1.0 / 5040) + (square * (1.0 / 362880))));
        return radians * (1 + (square * ((-1.0 / 6) + (square * tail))));
    }
}
