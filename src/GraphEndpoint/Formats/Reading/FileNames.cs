namespace GraphEndpoint.Formats.Reading;

/// <summary>The parts of a file's name, apart from the extensions of compression.</summary>
internal static class FileNames
{
    /// <summary>In lower case, with its dot.</summary>
    public static string ExtensionOf(string name) => Path.GetExtension(Uncompressed(name)).ToLowerInvariant();

    public static string StemOf(string path) =>
        Path.GetFileNameWithoutExtension(Uncompressed(path)) is { Length: > 0 } stem ? stem : Path.GetFileName(path);

    private static string Uncompressed(string name)
    {
        while (Path.GetExtension(name).ToLowerInvariant() is ".gz" or ".gzip" or ".xz" or ".bz2" or ".bzip2" or ".zst" or ".zstd")
        {
            name = name[..name.LastIndexOf('.')];
        }

        return name;
    }
}
