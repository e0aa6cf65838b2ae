using System.Buffers;
using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GraphEndpoint.Server;

/// <summary>Receives the whole body of a request and undoes its Content-Encoding, with a limit on both sizes.</summary>
internal static class RequestBody
{
    public static async ValueTask<byte[]> ReadAsync(HttpRequest request, SizeLimit limit)
    {
        if (request.Headers.ContentEncoding.Count > 0)
        {
            using var received = await ReceiveAsync(request, limit);
            using var stream = received.Open();
            var decoded = new byte[received.Length];
            stream.ReadExactly(decoded);
            return decoded;
        }

        Expect(request, limit);
        var reader = request.BodyReader;
        while (true)
        {
            var read = await reader.ReadAsync();
            var (buffer, size) = (read.Buffer, read.Buffer.Length);
            var body = read.IsCompleted && size <= limit.Bytes ? buffer.ToArray() : null;
            reader.AdvanceTo(body is null && size <= limit.Bytes ? buffer.Start : buffer.End, buffer.End);
            limit.Check(size);
            if (body is not null)
            {
                return body;
            }
        }
    }

    /// <summary>For a body that may not fit in memory.</summary>
    public static async Task<ReceivedBytes> ReceiveAsync(HttpRequest request, SizeLimit limit)
    {
        var coding = request.Headers.ContentEncoding.ToString().ToLowerInvariant();
        if (coding is not ("" or "identity" or "gzip" or "x-gzip" or "zstd"))
        {
            request.HttpContext.Response.Headers.AcceptEncoding = "gzip, zstd";
            throw new BadHttpRequestException(
                $"the Content-Encoding must be gzip or zstd, not {coding}", StatusCodes.Status415UnsupportedMediaType);
        }

        Expect(request, limit);
        var cancellation = request.HttpContext.RequestAborted;
        var sent = await ReceivedBytes.FromAsync(request.Body, limit, cancellation);
        if (coding is "" or "identity")
        {
            return sent;
        }

        using (sent)
        {
            using var archive = sent.Open();
            using var content = DecompressedStream.TryOpen(new(archive), "the body")
                ?? throw new BadHttpRequestException($"the body is not {coding}, as its Content-Encoding says");
            return await ReceivedBytes.FromAsync(content, limit, cancellation);
        }
    }

    private static void Expect(HttpRequest request, SizeLimit limit)
    {
        limit.Check(request.ContentLength ?? 0);

        // The web server's own limit would refuse first, and name no option.
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } hostLimit)
        {
            hostLimit.MaxRequestBodySize = null;
        }
    }
}
