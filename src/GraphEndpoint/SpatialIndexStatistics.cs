using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint;

/// <summary>The state of the R-tree.</summary>
/// <param name="Geometries">The geometry literals that it holds.</param>
/// <param name="Unplaced">Those that are ill-formed, empty or in an unknown reference system.</param>
/// <param name="Height">The levels of nodes in the highest tree.</param>
/// <param name="SizeOnDisk">Of its files.</param>
internal sealed record SpatialIndexStatistics(long Geometries, long Unplaced, int Height, long SizeOnDisk)
{
    /// <summary>Null if there is no geometry literal.</summary>
    public static SpatialIndexStatistics? Of(Snapshot snapshot)
    {
        var index = snapshot.Geometries;
        var bytes = snapshot.State.Manifest.FilesOf(FileKind.RTree).Sum(file => file.SizeOnDisk);
        return index.Count + index.Unplaced.Count == 0 ? null : new(index.Count, index.Unplaced.Count, index.Height, bytes);
    }
}
