using GraphEndpoint.Terms;
using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;

namespace GraphEndpoint.Formats.Reading;

/// <summary>The content of a compressed document. Whatever goes wrong in a decoder is reported as a damaged archive.</summary>
internal sealed class DecompressedStream(
    LookaheadStream archive, string sourceName, string kind, Func<LookaheadStream, Stream> open) : ForwardStream
{
    private Stream? member;

    /// <summary>Recognizes a compression by its magic bytes.</summary>
    public static DecompressedStream? TryOpen(LookaheadStream input, string sourceName) => input.Peek(6) switch
    {
        [0x1F, 0x8B, ..] => new(input, sourceName, "gzip", archive => new CompleteGzipStream(archive)),
        [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0x00] => new(input, sourceName, "xz", archive => new CheckedXzStream(archive)),
        [0x42, 0x5A, 0x68, >= 0x31 and <= 0x39, ..] =>
            new(input, sourceName, "bzip2", archive => new BZip2Stream(archive, CompressionMode.Decompress, false)),
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] =>
            new(input, sourceName, "zstd", archive => new ZstdSharp.DecompressionStream(archive)),
        _ => null,
    };

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return buffer.IsEmpty ? 0 : ReadMembers(buffer);
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or OutOfMemoryException))
        {
            throw new GraphEndpointException($"{sourceName}: the {kind} data is truncated or damaged", exception);
        }
    }

    protected override void Dispose(bool disposing)
    {
        member?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Archives may be concatenated, so whatever follows one must be another.</summary>
    private int ReadMembers(Span<byte> buffer)
    {
        while (member is not null || !archive.Peek(1).IsEmpty)
        {
            member ??= open(archive);
            if (member.Read(buffer) is > 0 and var count)
            {
                return count;
            }

            member.Dispose();
            member = null;
        }

        return 0;
    }
}
