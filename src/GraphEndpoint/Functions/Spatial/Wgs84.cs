using GeographicLib;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>The ellipsoid. Throughout, x is a longitude and y a latitude, in degrees, and lengths are metres.</summary>
internal static class Wgs84
{
    public const double EquatorialRadius = 6378137;
    public const double Flattening = 1 / 298.257223563;
    public const double SquaredEccentricity = Flattening * (2 - Flattening);
    public const double RadiansPerDegree = Math.PI / 180;

    /// <summary>The least and the greatest radius of curvature: on spheres of these sizes no path is longer, or shorter.</summary>
    public const double LeastRadius = EquatorialRadius * (1 - SquaredEccentricity);
    public const double GreatestRadius = EquatorialRadius / (1 - Flattening);

    /// <summary>From pole to pole, rounded up.</summary>
    public const double GreatestDistance = 20_003_932;

    /// <summary>What a bound gives away, so that rounding cannot put it on the wrong side of a computed distance.</summary>
    public const double Slack = 1e-6;

    /// <summary>The shortest way between two points. Azimuths are degrees clockwise from north, in the direction of travel.</summary>
    public static (double Metres, double StartAzimuth, double EndAzimuth) Way(double x1, double y1, double x2, double y2)
    {
        const GeodesicFlags Wanted = GeodesicFlags.Distance | GeodesicFlags.Azimuth;
        Geodesic.WGS84.GenInverse(y1, x1, y2, x2, Wanted, out var metres, out var start, out var end, out _, out _, out _, out _);
        return (metres, start, end);
    }

    public static double Distance(double x1, double y1, double x2, double y2)
    {
        Geodesic.WGS84.GenInverse(y1, x1, y2, x2, GeodesicFlags.Distance, out var metres, out _, out _, out _, out _, out _, out _);
        return metres;
    }

    public static (double X, double Y) Travel(double x, double y, double azimuth, double metres)
    {
        const GeodesicFlags Wanted = GeodesicFlags.Latitude | GeodesicFlags.Longitude;
        Geodesic.WGS84.GenDirect(
            y, x, azimuth, arcmode: false, metres, Wanted, out var endY, out var endX, out _, out _, out _, out _, out _, out _);
        return (endX, endY);
    }

    /// <summary>How long a degree of longitude and a degree of latitude are at a latitude.</summary>
    public static (double East, double North) MetresPerDegree(double y)
    {
        var (sine, cosine) = Math.SinCos(y * RadiansPerDegree);
        var squeeze = 1 - (SquaredEccentricity * sine * sine);
        var across = EquatorialRadius * RadiansPerDegree / Math.Sqrt(squeeze);
        return (across * cosine, across * (1 - SquaredEccentricity) / squeeze);
    }

    /// <summary>No two points that a straight line of this length joins are closer on the surface.</summary>
    /// <remarks>The ellipsoid is nowhere flatter than the greatest sphere, so it holds that sphere's arc between them.</remarks>
    public static double LeastArcOver(double chord) => (2 * GreatestRadius * Math.Asin(chord / (2 * GreatestRadius))) - Slack;

    /// <summary>Nor are they further apart than this, since no geodesic bends more than the least sphere.</summary>
    public static double GreatestArcOver(double chord) =>
        chord < 1.9 * LeastRadius ? (2 * LeastRadius * Math.Asin(chord / (2 * LeastRadius))) + Slack : GreatestDistance;
}

/// <summary>Metres from the centre of the earth, or a difference of such positions.</summary>
internal readonly record struct Geocentric(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public static Geocentric operator -(Geocentric left, Geocentric right) => new(left.X - right.X, left.Y - right.Y, left.Z - right.Z);

    public static Geocentric Of(double longitude, double latitude)
    {
        var (sinX, cosX) = Math.SinCos(longitude * Wgs84.RadiansPerDegree);
        var (sinY, cosY) = Math.SinCos(latitude * Wgs84.RadiansPerDegree);
        var across = Wgs84.EquatorialRadius / Math.Sqrt(1 - (Wgs84.SquaredEccentricity * sinY * sinY));
        return new(across * cosY * cosX, across * cosY * sinX, across * (1 - Wgs84.SquaredEccentricity) * sinY);
    }

    public double Dot(Geocentric other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}
