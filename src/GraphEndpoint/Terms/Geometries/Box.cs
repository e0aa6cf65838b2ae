namespace GraphEndpoint.Terms.Geometries;

/// <summary>A closed rectangle of longitudes and latitudes in CRS84. It does not wrap around the antimeridian.</summary>
internal readonly record struct Box(double MinX, double MinY, double MaxX, double MaxY)
{
    public double Width => MaxX - MinX;

    public double Height => MaxY - MinY;

    public static Box OfPoint(double x, double y) => new(x, y, x, y);

    public bool Intersects(in Box other) => other.MinX <= MaxX && other.MaxX >= MinX && other.MinY <= MaxY && other.MaxY >= MinY;

    public bool Contains(in Box other) => other.MinX >= MinX && other.MaxX <= MaxX && other.MinY >= MinY && other.MaxY <= MaxY;

    public Box Union(in Box other) =>
        new(Math.Min(MinX, other.MinX), Math.Min(MinY, other.MinY), Math.Max(MaxX, other.MaxX), Math.Max(MaxY, other.MaxY));
}
