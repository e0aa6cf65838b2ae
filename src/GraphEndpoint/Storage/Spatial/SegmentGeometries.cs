using GraphEndpoint.Storage.Dictionary;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Finds the geometry literals of a segment. Its keys are sorted, so those of one datatype are together.</summary>
internal static class SegmentGeometries
{
    /// <summary>In the order of their keys.</summary>
    private static readonly string[] Datatypes = [Geo.GeoJsonLiteral, Geo.GmlLiteral, Geo.WktLiteral];

    /// <summary>The ascending runs of their ordinals, none longer than a limit.</summary>
    public static List<(long First, int Count)> Stretches(Segment segment, int limit)
    {
        List<(long First, int Count)> stretches = [];
        foreach (var datatype in Datatypes)
        {
            var prefix = TermKey.Encode(new Literal("", datatype));
            var first = segment.LowerBound(prefix);
            for (var end = segment.LowerBound([.. prefix, TermKey.Separator]); first < end; first += limit)
            {
                stretches.Add((first, (int)Math.Min(limit, end - first)));
            }
        }

        return stretches;
    }

    /// <summary>Trees for a segment that was written without them.</summary>
    public static IEnumerable<GeometryTree> BuildInMemory(Segment segment)
    {
        foreach (var (first, count) in Stretches(segment, 1 << 24))
        {
            var entries = new SpatialEntry[count];
            byte[] buffer = [];
            for (var index = 0; index < count; index++)
            {
                entries[index] = GeometryTree.EntryOf(new(segment.Decode(first + index, ref buffer)), first + index);
            }

            yield return GeometryTree.Build(first, entries);
        }
    }
}
