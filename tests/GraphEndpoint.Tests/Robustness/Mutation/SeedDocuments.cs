using System.IO.Compression;
using System.Text;
using GraphEndpoint.Tests.Support;
using SharpCompress.Compressors.BZip2;

namespace GraphEndpoint.Tests.Robustness.Mutation;

/// <summary>The documents that mutation starts from.</summary>
internal static class SeedDocuments
{
    /// <summary>Longer documents cost more than they find.</summary>
    private const int LongestOutsideSeed = 1500;

    /// <summary>The documents of Seeds/EXTENSION.txt, which lines of four dashes separate.</summary>
    public static List<byte[]> Ours(string extension) =>
        [.. File.ReadAllText(PathOf($"{extension}.txt")).Split("\n----\n").Select(Encoding.UTF8.GetBytes)];

    public static List<byte[]> OfW3C(string extension) =>
    [
        .. Directory.EnumerateFiles(Path.Combine(Folders.Shared, "suites", "w3c"), $"*.{extension}", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Where(path => new FileInfo(path).Length is > 0 and <= LongestOutsideSeed)
            .Select(File.ReadAllBytes),
    ];

    /// <summary>Turtle in each compression, also as two members, and in both orders of UTF-16.</summary>
    public static List<byte[]> Packed()
    {
        var turtle = Ours("ttl")[0];
        List<byte[]> archives =
        [
            Compress(turtle, output => new GZipStream(output, CompressionLevel.Optimal)),
            Compress(turtle, output => new GZipStream(output, CompressionLevel.NoCompression)),
            Compress(turtle, output => new BZip2Stream(output, SharpCompress.Compressors.CompressionMode.Compress, false)),
            Compress(turtle, output => new ZstdSharp.CompressionStream(output)),

            // No library of ours writes xz.
            .. File.ReadAllText(PathOf("xz.base64")).Split("\n\n").Select(Convert.FromBase64String),
        ];
        Encoding[] encodings = [Encoding.Unicode, Encoding.BigEndianUnicode];
        return
        [
            .. archives,
            .. archives.Select(byte[] (member) => [.. member, .. member]),
            .. encodings.Select(byte[] (encoding) => [.. encoding.Preamble, .. encoding.GetBytes(Encoding.UTF8.GetString(turtle))]),
        ];
    }

    private static string PathOf(string name) =>
        Path.Combine(Folders.Repository, "tests", "GraphEndpoint.Tests", "Robustness", "Seeds", name);

    private static byte[] Compress(byte[] content, Func<Stream, Stream> open)
    {
        var archive = new MemoryStream();
        using (var compressor = open(archive))
        {
            compressor.Write(content);
        }

        return archive.ToArray();
    }
}
