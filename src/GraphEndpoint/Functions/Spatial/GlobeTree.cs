using System.Runtime.InteropServices;
using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>The edges of a geometry in a binary tree of discs on the globe, searched by branch and bound. It is immutable.</summary>
internal sealed class GlobeTree
{
    /// <summary>An edge that spans more degrees is halved when a search gets to it.</summary>
    private const double LongestSpan = 1;

    private readonly Disc[] discs;

    /// <summary>The geometry must not be empty.</summary>
    public GlobeTree(Geometry geometry)
    {
        var edges = GlobeEdge.AllOf(geometry);
        discs = new Disc[(2 * edges.Count) - 1];
        var used = 1;
        Build(0, CollectionsMarshal.AsSpan(edges), new double[edges.Count], ref used);
    }

    /// <summary>The distance to the nearest edge, from a point.</summary>
    public double DistanceFrom(double x, double y) => Search(x, y, new([], discs, double.PositiveInfinity, enough: 0));

    public bool IsWithin(double x, double y, double metres) => Search(x, y, new([], discs, Math.BitIncrement(metres), metres)) <= metres;

    /// <summary>The distance between the nearest edges, of which none may cross.</summary>
    public double DistanceFrom(GlobeTree other)
    {
        var search = new PairSearch(other.discs, discs, double.PositiveInfinity, enough: 0);
        search.Visit(other.discs[0], discs[0]);
        return search.Best;
    }

    private double Search(double x, double y, PairSearch search)
    {
        search.Visit(Disc.Of(new GlobeEdge(x, y, x, y)), discs[0]);
        return search.Best;
    }

    private void Build(int index, Span<GlobeEdge> edges, Span<double> keys, ref int used)
    {
        if (edges.Length == 1)
        {
            discs[index] = Disc.Of(edges[0]);
            return;
        }

        var bounds = edges[0].Bounds;
        foreach (var edge in edges)
        {
            bounds = bounds.Union(edge.Bounds);
        }

        var isWide = bounds.Width * Disc.WidestCosine(bounds) > bounds.Height;
        for (var each = 0; each < edges.Length; each++)
        {
            keys[each] = isWide ? edges[each].X1 + edges[each].X2 : edges[each].Y1 + edges[each].Y2;
        }

        keys.Sort(edges);
        var (children, half) = (used, edges.Length / 2);
        used += 2;
        discs[index] = Disc.Of(new(bounds.MinX, bounds.MinY, bounds.MaxX, bounds.MaxY), children);
        Build(children, edges[..half], keys[..half], ref used);
        Build(children + 1, edges[half..], keys[half..], ref used);
    }

    /// <summary>Holds one edge, or else two discs that lie side by side in the array; then the edge is the diagonal of their box.</summary>
    private readonly record struct Disc(GlobeEdge Edge, Geocentric Centre, double Radius, int Children)
    {
        public bool CanSplit => Children > 0 || Edge.Span > LongestSpan;

        public static Disc Of(GlobeEdge edge, int children = 0)
        {
            var (x, y) = edge.At(0.5);
            var bounds = edge.Bounds;
            var width = bounds.Width * WidestCosine(bounds);
            var diagonal = Math.Sqrt((width * width) + (bounds.Height * bounds.Height));
            return new(edge, Geocentric.Of(x, y), diagonal / 2 * Wgs84.RadiansPerDegree * Wgs84.GreatestRadius, children);
        }

        public static double WidestCosine(Box bounds) => Math.Cos(Math.Clamp(0, bounds.MinY, bounds.MaxY) * Wgs84.RadiansPerDegree);

        public (Disc First, Disc Second) Split(Disc[] tree)
        {
            if (Children > 0)
            {
                return (tree[Children], tree[Children + 1]);
            }

            var (first, second) = Edge.Halves();
            return (Of(first), Of(second));
        }
    }

    /// <summary>Looks for distances below the limit, and stops at one that is small enough.</summary>
    private struct PairSearch(Disc[] leftTree, Disc[] rightTree, double limit, double enough)
    {
        /// <summary>Over shorter chords, the least arc is within metres of the geodesic.</summary>
        private const double LongChord = 1e6;

        public double Best { get; private set; } = limit;

        public void Visit(in Disc left, in Disc right)
        {
            if (!left.CanSplit && !right.CanSplit)
            {
                if (LeastBetweenEdges(left, right) < Best)
                {
                    Best = Math.Min(Best, left.Edge.DistanceTo(right.Edge));
                }

                return;
            }

            var splitsLeft = left.CanSplit && (!right.CanSplit || left.Radius > right.Radius);
            var (near, far) = splitsLeft ? left.Split(leftTree) : right.Split(rightTree);
            ref readonly var other = ref splitsLeft ? ref right : ref left;
            var (toNear, toFar) = (LeastBetween(near, other), LeastBetween(far, other));
            if (toFar < toNear)
            {
                (near, far, toNear, toFar) = (far, near, toFar, toNear);
            }

            if (toNear < Best)
            {
                Visit(splitsLeft ? near : left, splitsLeft ? right : near);
            }

            if (toFar < Best && Best > enough)
            {
                Visit(splitsLeft ? far : left, splitsLeft ? right : far);
            }
        }

        /// <summary>By the gap between the edges along the line through their middles, which is far tighter than their discs.</summary>
        private static double LeastBetweenEdges(in Disc left, in Disc right)
        {
            var axis = right.Centre - left.Centre;
            var gap = axis.Length - Reach(left, axis) - Reach(right, left.Centre - right.Centre);
            return gap > 0 ? Wgs84.LeastArcOver(Math.Max(0, gap - Wgs84.Slack)) : -1;
        }

        private static double Reach(in Disc disc, Geocentric axis)
        {
            var edge = disc.Edge;
            if (edge.IsPoint)
            {
                return 0;
            }

            var (start, end) = (Geocentric.Of(edge.X1, edge.Y1) - disc.Centre, Geocentric.Of(edge.X2, edge.Y2) - disc.Centre);
            return (Math.Max(start.Dot(axis), end.Dot(axis)) / axis.Length) + edge.Sag;
        }

        private readonly double LeastBetween(in Disc first, in Disc second)
        {
            var chord = (first.Centre - second.Centre).Length;
            var radii = first.Radius + second.Radius;
            var arc = Wgs84.LeastArcOver(chord);
            if (chord > LongChord && arc - radii < Best && Wgs84.GreatestArcOver(chord) - arc > radii)
            {
                var (from, to) = (first.Edge.At(0.5), second.Edge.At(0.5));
                arc = Wgs84.Distance(from.X, from.Y, to.X, to.Y) - Wgs84.Slack;
            }

            return arc - radii;
        }
    }
}
