using GraphEndpoint.Functions.Spatial;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Tests.Functions.Spatial;

/// <summary>Random shapes of all sizes, many of them at a pole or the antimeridian.</summary>
internal sealed class GlobeShapes(int seed)
{
    public Random Random { get; } = new(seed);

    public static Shape Wkt(string text) => Shape.Parse(new Literal(text, Geo.WktLiteral))!;

    /// <summary>Points along every edge.</summary>
    public static List<(double X, double Y)> Samples(Shape shape, int perEdge) =>
    [
        .. GlobeEdge.AllOf(shape.Geometry)
            .SelectMany(edge => Enumerable.Range(0, edge.IsPoint ? 1 : perEdge + 1).Select(step => edge.At((double)step / perEdge))),
    ];

    public double Between(double low, double high) => low + (Random.NextDouble() * (high - low));

    public double Scale(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

    public (double X, double Y) Place() => (
        Random.Next(4) switch { 0 => Between(175, 185), 1 => Between(-185, -175), 2 => Between(0, 340), _ => Between(-180, 180) },
        Random.Next(4) switch { 0 => 90 - Scale(1e-4, 10), 1 => Scale(1e-4, 10) - 90, _ => Between(-90, 90) });

    public (double X, double Y) PlaceNear(Shape shape, double metres)
    {
        var vertex = shape.Geometry.Coordinates[Random.Next(shape.Geometry.NumPoints)];
        return Wgs84.Travel(vertex.X, vertex.Y, Between(0, 360), metres);
    }

    public Shape At((double X, double Y) place, double largest = 20)
    {
        var size = Scale(1e-3, largest);
        var positions = new Coordinate[Random.Next(3, 10)];
        for (var index = 0; index < positions.Length; index++)
        {
            positions[index] = new(place.X + Between(-size, size), Math.Clamp(place.Y + Between(-size, size), -90, 90));
        }

        var factory = GeometryParts.Factory;
        var geometry = Random.Next(4) switch
        {
            0 => factory.CreatePoint(positions[0]),
            1 => factory.CreateMultiPointFromCoords(positions),
            2 => factory.CreateLineString(positions),
            _ => factory.CreateMultiPointFromCoords(positions).ConvexHull(),
        };
        return Shape.Of(geometry, Crs.Crs84);
    }
}
