using System.Net.Sockets;
using System.Text;
using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>Sends results and texts: at once if they are small, and compressed if the client likes.</summary>
internal static class ResponseBody
{
    /// <summary>For each chunk after the first. A little less than a pooled array, since the web server adds its framing.</summary>
    private const int RoomForChunk = (256 * 1024) - 256;

    public static async Task SendAsync(HttpContext context, QueryResult result, CancellationToken cancellation)
    {
        var representation = ContentNegotiation.Choose(context.Request.Headers.Accept, result.Kind);
        using var writer = ResultWriter.Create(result, representation.Format);
        await SendAsync(context, representation.ContentType, writer, cancellation);
    }

    /// <summary>Nothing is sent before the first chunk is whole, so most failures still get a proper status.</summary>
    public static async Task SendAsync(HttpContext context, string contentType, IChunks writer, CancellationToken cancellation)
    {
        var chunk = writer.NextChunk();
        context.Response.ContentType = contentType;
        await (writer.IsComplete ? SendWholeAsync(context, chunk, cancellation) : StreamAsync(context, chunk, writer, cancellation));
    }

    public static Task SendTextAsync(HttpContext context, string contentType, string text)
    {
        context.Response.ContentType = contentType;
        return SendWholeAsync(context, Encoding.UTF8.GetBytes(text), context.RequestAborted);
    }

    public static async Task SendWholeAsync(HttpContext context, ReadOnlyMemory<byte> body, CancellationToken cancellation)
    {
        using var compressor = body.Length < Compressor.SmallestWorthwhile ? null : Compressor.Negotiate(context);
        body = compressor?.Compress(body, isLast: true) ?? body;
        context.Response.ContentLength = body.Length;
        if (!HttpMethods.IsHead(context.Request.Method))
        {
            await context.Response.BodyWriter.WriteAsync(body, cancellation);
        }
    }

    private static async Task StreamAsync(
        HttpContext context, ReadOnlyMemory<byte> chunk, IChunks writer, CancellationToken cancellation)
    {
        using var compressor = Compressor.Negotiate(context);
        if (HttpMethods.IsHead(context.Request.Method))
        {
            return;
        }

        // In HTTP/1.0 a closed connection is the end of the body. Until then, even a crash must reset it instead.
        var socket = HttpProtocol.IsHttp10(context.Request.Protocol) ? context.Features.Get<IConnectionSocketFeature>()?.Socket : null;
        ResetOnClose(socket, true);
        var body = context.Response.BodyWriter;
        var room = Memory<byte>.Empty;
        while (true)
        {
            // Each write waits while the client is behind, and the query waits with it.
            cancellation.ThrowIfCancellationRequested();
            if (chunk.Span.Overlaps(room.Span))
            {
                body.Advance(chunk.Length);
                await body.FlushAsync(cancellation);
            }
            else
            {
                await body.WriteAsync(compressor?.Compress(chunk, writer.IsComplete) ?? chunk, cancellation);
            }

            if (writer.IsComplete)
            {
                ResetOnClose(socket, false);
                return;
            }

            room = compressor is null ? body.GetMemory(RoomForChunk) : default;
            chunk = writer.NextChunk(room);
        }
    }

    private static void ResetOnClose(Socket? socket, bool resets)
    {
        try
        {
            socket?.LingerState = new(resets, seconds: 0);
        }
        catch (Exception error) when (error is ObjectDisposedException or SocketException)
        {
            // The client has gone already.
        }
    }
}
