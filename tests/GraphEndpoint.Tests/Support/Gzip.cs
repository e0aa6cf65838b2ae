using System.IO.Compression;
using System.Text;

namespace GraphEndpoint.Tests.Support;

internal static class Gzip
{
    public static byte[] Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static byte[] Of(byte[] bytes)
    {
        var archive = new MemoryStream();
        using (var compressor = new GZipStream(archive, CompressionMode.Compress))
        {
            compressor.Write(bytes);
        }

        return archive.ToArray();
    }
}
