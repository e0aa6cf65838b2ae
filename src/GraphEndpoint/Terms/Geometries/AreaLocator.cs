using System.Runtime.CompilerServices;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>
/// Locates points in a polygon or multipolygon by counting the edges that a ray to the east crosses. The edges are kept in
/// horizontal slabs, so a point meets only those near its own height. It never changes once built.
/// </summary>
internal sealed class AreaLocator
{
    /// <summary>An edge is copied to each slab that it reaches. There are few enough slabs to keep to about this many copies.</summary>
    private const double CopiesOfEdge = 2;

    private readonly bool isRectangle;
    private readonly Box box;
    private readonly double slabsInUnit;
    private readonly int lastSlab;
    private readonly int[] starts;
    private readonly Edge[] edges;

    public AreaLocator(Geometry area, Box box)
    {
        this.box = box;
        var all = EdgesOf(area);
        var climb = 0.0;
        foreach (var edge in all)
        {
            climb += edge.HighY - edge.LowY;
        }

        // The library's test also passes a ring that runs along two sides and back.
        isRectangle = area.IsRectangle && area.Coordinates.Distinct().Count() == 4;
        var slabs = climb > 0 ? (int)Math.Clamp(CopiesOfEdge * all.Length * box.Height / climb, 1, all.Length) : 1;
        lastSlab = slabs - 1;
        slabsInUnit = double.IsFinite(slabs / box.Height) ? slabs / box.Height : 0;
        starts = new int[slabs + 1];
        edges = Distribute(all);
    }

    /// <summary>The point must be in the box. It is inside a multipolygon if it is inside any part, even where parts overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Location Locate(double x, double y)
    {
        if (isRectangle)
        {
            return x == box.MinX || x == box.MaxX || y == box.MinY || y == box.MaxY ? Location.Boundary : Location.Interior;
        }

        // The edges of a slab are in the order of their parts, so one part is open at a time.
        const int None = -1;
        var openPart = None;
        var isInside = false;
        var slab = SlabOf(y);
        foreach (ref readonly var edge in edges.AsSpan(starts[slab], starts[slab + 1] - starts[slab]))
        {
            if ((y < edge.LowY) | (y > edge.HighY) | ((x > edge.LowX) & (x > edge.HighX)))
            {
                continue;
            }

            var side = x < edge.LowX && x < edge.HighX ? 1 : SideOf(edge, x, y);
            if (side == 0)
            {
                return Location.Boundary;
            }

            // An edge owns its lower end only, so that a ray through a vertex counts once.
            if (side > 0 && y < edge.HighY)
            {
                isInside |= openPart != None && openPart != edge.Part;
                openPart = openPart == edge.Part ? None : edge.Part;
            }
        }

        return isInside || openPart != None ? Location.Interior : Location.Exterior;
    }

    /// <summary>Positive to the west of the edge, zero on its line. Where rounding could decide, the library's wider numbers do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SideOf(in Edge edge, double x, double y)
    {
        var left = (edge.HighX - edge.LowX) * (y - edge.LowY);
        var right = (edge.HighY - edge.LowY) * (x - edge.LowX);
        if (Math.Abs(left - right) > 1e-14 * (Math.Abs(left) + Math.Abs(right)))
        {
            return left > right ? 1 : -1;
        }

        return CGAlgorithmsDD.OrientationIndex(edge.LowX, edge.LowY, edge.HighX, edge.HighY, x, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Edge[] EdgesOf(Geometry area)
    {
        var all = new Edge[area.NumPoints];
        var count = 0;
        for (var part = 0; part < area.NumGeometries; part++)
        {
            var polygon = (Polygon)area.GetGeometryN(part);
            for (var ring = -1; ring < polygon.NumInteriorRings; ring++)
            {
                var points = (ring < 0 ? polygon.Shell : polygon.Holes[ring]).Coordinates;
                for (var end = 1; end < points.Length; end++)
                {
                    var (low, high) = points[end - 1].Y <= points[end].Y ? (points[end - 1], points[end]) : (points[end], points[end - 1]);
                    all[count++] = new(low.X, low.Y, high.X, high.Y, part);
                }
            }
        }

        return all[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Edge[] Distribute(Edge[] all)
    {
        foreach (ref readonly var edge in all.AsSpan())
        {
            for (int slab = SlabOf(edge.LowY), last = SlabOf(edge.HighY); slab <= last; slab++)
            {
                starts[slab + 1]++;
            }
        }

        for (var slab = 1; slab < starts.Length; slab++)
        {
            starts[slab] += starts[slab - 1];
        }

        var next = starts[..];
        var copies = new Edge[starts[^1]];
        foreach (ref readonly var edge in all.AsSpan())
        {
            for (int slab = SlabOf(edge.LowY), last = SlabOf(edge.HighY); slab <= last; slab++)
            {
                copies[next[slab]++] = edge;
            }
        }

        return copies;
    }

    /// <summary>Never falls as y grows, whatever the rounding, so an edge is in the slab of every height that it reaches.</summary>
    private int SlabOf(double y) => Math.Min((int)((y - box.MinY) * slabsInUnit), lastSlab);

    private readonly record struct Edge(double LowX, double LowY, double HighX, double HighY, int Part);
}
