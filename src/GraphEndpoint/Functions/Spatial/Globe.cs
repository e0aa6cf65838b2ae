using System.Runtime.CompilerServices;
using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>Distances in metres on the WGS84 ellipsoid. An edge is straight in longitude and latitude, as it is for topology.</summary>
/// <remarks>Null is an expression error: a shape is empty, in an unknown CRS, or has a position that is not on the globe.</remarks>
internal static class Globe
{
    /// <summary>The tree of a smaller shape is made faster than it is remembered.</summary>
    private const int FewestPointsToRemember = 8;

    private static readonly ConditionalWeakTable<Shape, GlobeTree> Trees = [];

    public static TopologicalRelation Intersects { get; } = TopologicalRelation.Named("sfIntersects")!;

    /// <summary>Between the nearest points of two shapes, and so 0 if they intersect.</summary>
    public static double? Distance(Shape a, Shape b)
    {
        if (a.Bounds is not { } boxA || b.Bounds is not { } boxB || !GlobeBounds.IsOnGlobe(boxA) || !GlobeBounds.IsOnGlobe(boxB))
        {
            return null;
        }

        if (a.IsPlainPoint || b.IsPlainPoint)
        {
            return a.IsPlainPoint ? Distance(boxA.MinX, boxA.MinY, b) : Distance(boxB.MinX, boxB.MinY, a);
        }

        // One order for both ways of asking gives the same last digits.
        if ((boxA.MinX, boxA.MinY, boxA.MaxX, boxA.MaxY).CompareTo((boxB.MinX, boxB.MinY, boxB.MaxX, boxB.MaxY)) > 0)
        {
            (a, b) = (b, a);
        }

        return Meet(a, b) is not { } meet ? null : meet ? 0 : TreeOf(a).DistanceFrom(TreeOf(b));
    }

    /// <summary>The same for a point in CRS84.</summary>
    public static double? Distance(double x, double y, Shape b)
    {
        if (b.Bounds is not { } box || !GlobeBounds.IsOnGlobe(x, y) || !GlobeBounds.IsOnGlobe(box))
        {
            return null;
        }

        if (b.IsPlainPoint)
        {
            return Wgs84.Distance(x, y, box.MinX, box.MinY);
        }

        return Meet(x, y, b, box) is not { } meet ? null : meet ? 0 : TreeOf(b).DistanceFrom(x, y);
    }

    /// <summary>Whether the distance is at most so many metres, which bounds nearly always settle.</summary>
    public static bool? IsWithin(double x, double y, Shape b, double metres)
    {
        if (b.Bounds is not { } box || !GlobeBounds.IsOnGlobe(x, y) || !GlobeBounds.IsOnGlobe(box))
        {
            return null;
        }

        if (b.IsPlainPoint)
        {
            return metres >= 0 && GlobeBounds.AreWithin(x, y, box.MinX, box.MinY, metres);
        }

        if (!(LeastDistance(Box.OfPoint(x, y), box) <= metres))
        {
            return false;
        }

        return Meet(x, y, b, box) is not { } meet ? null : meet || TreeOf(b).IsWithin(x, y, metres);
    }

    /// <summary>One or two disjoint boxes that meet the bounds of every shape within that distance of anything in the box.</summary>
    public static Box[] Around(Box box, double metres) => GlobeBounds.Around(box, metres);

    /// <summary>Nothing in one box is closer to anything in the other. Between points it is about 1% short at most.</summary>
    public static double LeastDistance(Box a, Box b) => GlobeBounds.LeastDistance(a, b);

    private static GlobeTree TreeOf(Shape shape)
    {
        if (Trees.TryGetValue(shape, out var tree))
        {
            return tree;
        }

        return shape.Geometry.NumPoints < FewestPointsToRemember ? new(shape.Geometry) : Trees.GetValue(shape, each => new(each.Geometry));
    }

    /// <summary>Whether they intersect as they are written, or with one moved by a full turn.</summary>
    private static bool? Meet(Shape a, Shape b)
    {
        var (boxA, boxB) = (a.Bounds!.Value, b.Bounds!.Value);
        var meet = Intersects.Holds(a, b);
        for (var turn = -360; turn <= 360 && meet == false; turn += 720)
        {
            if (boxB.Intersects(boxA with { MinX = boxA.MinX + turn, MaxX = boxA.MaxX + turn }))
            {
                var moved = AffineTransformation.TranslationInstance(turn, 0).Transform(a.Geometry);
                meet = Intersects.Holds(Shape.Of(moved, Crs.Crs84), b);
            }
        }

        return meet;
    }

    private static bool? Meet(double x, double y, Shape b, Box bounds)
    {
        bool? meet = false;
        for (var turn = -360; turn <= 360 && meet == false; turn += 360)
        {
            meet = bounds.Contains(Box.OfPoint(x + turn, y)) ? Intersects.Holds(x + turn, y, b) : false;
        }

        return meet;
    }
}
