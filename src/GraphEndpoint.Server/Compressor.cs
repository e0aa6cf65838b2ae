using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace GraphEndpoint.Server;

/// <summary>Compresses one response, a chunk at a time. Only the last chunk ends the archive, so a part never decodes as whole.</summary>
/// <remarks>ASP.NET's middleware needs services from the application, and also compresses the smallest responses.</remarks>
internal sealed class Compressor : IDisposable
{
    /// <summary>Less than this goes out in a packet or two anyway.</summary>
    public const int SmallestWorthwhile = 2048;

    private const string Brotli = "br";
    private const string Gzip = "gzip";

    private readonly MemoryStream output = new();
    private readonly Stream encoder;

    private Compressor(string coding) => encoder = coding == Brotli
        ? new BrotliStream(output, CompressionLevel.Fastest, leaveOpen: true)
        : new GZipStream(output, CompressionLevel.Fastest, leaveOpen: true);

    /// <summary>Picks a coding by Accept-Encoding and announces it, or gives null for none.</summary>
    public static Compressor? Negotiate(HttpContext context)
    {
        if (!StringWithQualityHeaderValue.TryParseList(context.Request.Headers.AcceptEncoding, out var codings))
        {
            return null;
        }

        var others = QualityOf(codings, "*") ?? 0;
        var (brotli, gzip) = (QualityOf(codings, Brotli) ?? 0, QualityOf(codings, Gzip) ?? others);
        var (coding, quality) = brotli >= gzip ? (Brotli, brotli) : (Gzip, gzip);
        if (quality == 0 || quality < QualityOf(codings, "identity"))
        {
            return null;
        }

        context.Response.Headers.ContentEncoding = coding;
        return new(coding);
    }

    /// <summary>The bytes are valid until the next call.</summary>
    public ReadOnlyMemory<byte> Compress(ReadOnlyMemory<byte> chunk, bool isLast)
    {
        output.SetLength(0);
        encoder.Write(chunk.Span);
        if (isLast)
        {
            encoder.Dispose();
        }
        else
        {
            encoder.Flush();
        }

        return output.GetBuffer().AsMemory(0, (int)output.Length);
    }

    public void Dispose()
    {
        encoder.Dispose();
        output.Dispose();
    }

    private static double? QualityOf(IList<StringWithQualityHeaderValue> codings, string name) =>
        codings.FirstOrDefault(coding => coding.Value.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } found
            ? found.Quality ?? 1
            : null;
}
