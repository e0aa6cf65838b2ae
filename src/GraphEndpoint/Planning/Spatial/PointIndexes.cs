using GraphEndpoint.Functions;
using GraphEndpoint.Functions.Spatial;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Planning.Spatial;

/// <summary>Finds the R-tree that a probe searches: that of all geometries, or one of the points that some predicates give.</summary>
internal static class PointIndexes
{
    private const int MostCounted = 8192;

    /// <summary>Null if a predicate has no statement. Thread-safe.</summary>
    public static BoxIndex? Of(SpatialProbe probe, Snapshot snapshot)
    {
        if (probe.IsExact)
        {
            return snapshot.Geometries;
        }

        var decoder = snapshot.Dictionary.CreateDecoder();
        var relations = probe.Triples.Map(triple => snapshot.FindRelation(((Constant)triple.Predicate).Term));
        return relations switch
        {
            [{ } points] => snapshot.PointsOf(points, (id, out x, out y) => GeoFunctions.TryPointOf(ValueOf(id), out x, out y)),
            [{ } latitudes, { } longitudes] => snapshot.PointsOf(latitudes, longitudes, (lat, lon, out x, out y) =>
                GeoFunctions.TryPointOf(ValueOf(lat), ValueOf(lon), out x, out y)),
            _ => null,
        };

        Value ValueOf(TermId id) => id.IsInline ? Value.FromInline(id) : Value.Of(decoder.Decode(id).ToTerm());
    }

    /// <summary>Points have no statistics. Those in a small window are counted, and a large one is judged by its area.</summary>
    public static double ShareOf(BoxIndex index, Box[] windows)
    {
        var (cursor, entries, found) = (index.Open(), new SpatialEntry[64], 0.0);
        foreach (var window in windows)
        {
            cursor.Search(window);
            var count = 0;
            while (count < MostCounted && cursor.Read(entries) is > 0 and var read)
            {
                count += read;
            }

            found += count < MostCounted ? count : Math.Max(count, index.Count * ShareCovered(index.Extent!.Value, window));
        }

        return Math.Min(1, Math.Max(found, 0.5) / Math.Max(1, index.Count));
    }

    private static double ShareCovered(Box extent, Box window) =>
        ShareCovered(extent.MinX, extent.MaxX, window.MinX, window.MaxX) * ShareCovered(extent.MinY, extent.MaxY, window.MinY, window.MaxY);

    private static double ShareCovered(double start, double end, double from, double to) =>
        end > start ? (Math.Min(end, to) - Math.Max(start, from)) / (end - start) : 1;
}
