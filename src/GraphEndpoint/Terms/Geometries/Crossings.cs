using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Noding;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>
/// Refuses work whose memory would be out of all proportion to its input. Relations and overlays keep a node wherever two edges
/// meet, and two combs of n teeth meet n² times. Counting them takes no such memory.
/// </summary>
internal static class Crossings
{
    private const long MostCrossings = 500_000;

    /// <summary>Up to so many pairs of edges are not worth counting: even combs meet in only a part of them.</summary>
    private const long FewPairs = 2_000_000;

    /// <summary>An edge meets its neighbours, and those of a border that it shares.</summary>
    private const int MeetingsOfEdge = 8;

    /// <exception cref="TopologyException">The geometry crosses itself too often.</exception>
    public static void Limit(Geometry geometry)
    {
        if ((long)geometry.NumPoints * geometry.NumPoints / 2 > FewPairs)
        {
            Count(geometry);
        }
    }

    /// <exception cref="TopologyException">The geometries cross too often.</exception>
    public static void Limit(Geometry a, Geometry b)
    {
        if ((long)a.NumPoints * b.NumPoints > FewPairs)
        {
            Count(a, b);
        }
    }

    private static void Count(params Geometry[] geometries)
    {
        var counter = new Counter(MostCrossings + geometries.Sum(geometry => (long)MeetingsOfEdge * geometry.NumPoints));
        new MCIndexNoder(counter).ComputeNodes([.. geometries.SelectMany(SegmentStringUtil.ExtractSegmentStrings)]);
        if (counter.IsDone)
        {
            throw new TopologyException("The edges cross too often.");
        }
    }

    private sealed class Counter(long allowed) : ISegmentIntersector
    {
        private readonly RobustLineIntersector intersector = new();
        private long count;

        public bool IsDone => count > allowed;

        public void ProcessIntersections(ISegmentString e0, int segIndex0, ISegmentString e1, int segIndex1)
        {
            var (first, second) = (e0.Coordinates, e1.Coordinates);
            intersector.ComputeIntersection(first[segIndex0], first[segIndex0 + 1], second[segIndex1], second[segIndex1 + 1]);
            count += intersector.HasIntersection ? 1 : 0;
        }
    }
}
