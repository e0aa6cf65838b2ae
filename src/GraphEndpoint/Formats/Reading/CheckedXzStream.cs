using System.IO.Hashing;
using System.Security.Cryptography;
using SharpCompress.Compressors.Xz;

namespace GraphEndpoint.Formats.Reading;

/// <summary>Decompresses one xz stream and the padding behind it.</summary>
/// <remarks>It goes block by block, because <see cref="XZStream"/> does not compare the blocks' checksums.</remarks>
internal sealed class CheckedXzStream : ForwardStream
{
    private static readonly Crc64ParameterSet XzCrc64 =
        Crc64ParameterSet.Create(0x42F0E1EBA9EA3693, ulong.MaxValue, ulong.MaxValue, reflectValues: true);

    private readonly LookaheadStream archive;
    private readonly ExactInput input;
    private readonly XZHeader header;
    private readonly NonCryptographicHashAlgorithm? crc;
    private readonly IncrementalHash? sha;
    private XZBlock? block;
    private bool hasEnded;

    public CheckedXzStream(LookaheadStream archive)
    {
        this.archive = archive;
        input = new(archive);
        header = XZHeader.FromStream(input);
        crc = header.BlockCheckType switch
        {
            CheckType.CRC32 => new System.IO.Hashing.Crc32(),
            CheckType.CRC64 => new System.IO.Hashing.Crc64(XzCrc64),
            _ => null,
        };
        sha = header.BlockCheckType == CheckType.SHA256 ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
    }

    public override int Read(Span<byte> buffer)
    {
        var count = 0;
        while (count == 0 && !hasEnded)
        {
            if (block is null && archive.Peek(1) is [0])
            {
                ReadTrailer();
            }
            else
            {
                count = ReadBlock(buffer);
            }
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        block?.Dispose();
        sha?.Dispose();
        input.Dispose();
        base.Dispose(disposing);
    }

    private int ReadBlock(Span<byte> buffer)
    {
        block ??= new(input, CheckType.NONE, checkSize: 0);
        var count = block.Read(buffer);
        crc?.Append(buffer[..count]);
        sha?.AppendData(buffer[..count]);
        if (count < buffer.Length)
        {
            block = null;
            var computed = crc?.GetHashAndReset() ?? sha?.GetHashAndReset() ?? [];
            if (!archive.Peek(computed.Length).SequenceEqual(computed))
            {
                throw new InvalidDataException("A block does not match its checksum.");
            }

            archive.Skip(computed.Length);
        }

        return count;
    }

    private void ReadTrailer()
    {
        XZIndex.FromStream(input, indexMarkerAlreadyVerified: false);
        XZFooter.FromStream(input);
        while (archive.Peek(4) is [0, 0, 0, 0])
        {
            archive.Skip(4);
        }

        hasEnded = true;
    }

    /// <summary>Gives the decoder what it takes for granted: a position, and reads that are never short.</summary>
    private sealed class ExactInput(Stream archive) : ForwardStream
    {
        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            archive.ReadExactly(buffer);
            Position += buffer.Length;
            return buffer.Length;
        }

        public override int ReadByte()
        {
            Position++;
            return archive.ReadByte() is >= 0 and var value ? value : throw new EndOfStreamException();
        }
    }
}
