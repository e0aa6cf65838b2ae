using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Opens the R-trees of a generation's segments.</summary>
internal static class StoredTrees
{
    /// <summary>A segment from before there were R-trees has no file of them, and gets its trees in memory.</summary>
    public static GeometryTree[] Open(Generation generation) =>
    [
        .. generation.Dictionary.Segments.SelectMany(
            (segment, index) => FileOf(generation, index) is { } file ? TreeFile.Read(file) : SegmentGeometries.BuildInMemory(segment)),
    ];

    /// <summary>An index of only what the files hold, which takes no parsing.</summary>
    public static SpatialIndex InFiles(Generation generation) =>
        new([.. generation.FilesOf(FileKind.RTree).SelectMany(TreeFile.Read)], generation.Dictionary, new());

    public static MappedFile? FileOf(Generation generation, int segmentIndex)
    {
        var name = TreeFile.NameFor(generation.FilesOf(FileKind.Terms).ElementAt(segmentIndex).Stored);
        return generation.Files.FirstOrDefault(file => file.Stored.Name == name);
    }
}
