using System.IO.Compression;

namespace GraphEndpoint.Formats.Reading;

/// <summary>Decompresses gzip, and fails unless every member is whole.</summary>
/// <remarks>
/// <see cref="GZipStream"/> ends quietly at a truncation or at a damaged header of a later member. So one more member is put
/// behind the archive, and its content comes out last only if all before it was in order.
/// </remarks>
internal sealed class CompleteGzipStream : ForwardStream
{
    private const int BlockSize = 1 << 15;

    private static readonly byte[] EndMark = Guid.NewGuid().ToByteArray();
    private static readonly byte[] EndMember = Compress(EndMark);

    private readonly GZipStream gzip;
    private readonly LookaheadStream content;

    public CompleteGzipStream(Stream archive)
    {
        gzip = new(new MarkedArchive(archive), CompressionMode.Decompress);
        content = new(gzip);
    }

    public override int Read(Span<byte> buffer)
    {
        var wanted = Math.Min(buffer.Length, BlockSize) + EndMark.Length;
        var ahead = content.Peek(wanted);
        if (ahead.Length < wanted && !ahead.EndsWith(EndMark))
        {
            throw new InvalidDataException("The archive ends inside a member.");
        }

        var count = ahead.Length - EndMark.Length;
        ahead[..count].CopyTo(buffer);
        content.Skip(count);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        gzip.Dispose();
        base.Dispose(disposing);
    }

    private static byte[] Compress(byte[] bytes)
    {
        var member = new MemoryStream();
        using (var compressor = new GZipStream(member, CompressionMode.Compress))
        {
            compressor.Write(bytes);
        }

        return member.ToArray();
    }

    private sealed class MarkedArchive(Stream archive) : ForwardStream
    {
        private int markRead;

        public override int Read(Span<byte> buffer)
        {
            var count = archive.Read(buffer);
            if (count == 0)
            {
                count = Math.Min(buffer.Length, EndMember.Length - markRead);
                EndMember.AsSpan(markRead, count).CopyTo(buffer);
                markRead += count;
            }

            return count;
        }
    }
}
