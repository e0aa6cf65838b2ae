using System.Buffers;
using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Dictionary;

/// <summary>Writes a <see cref="Segment"/> from ascending keys.</summary>
internal sealed class SegmentWriter(PagedFileWriter file)
{
    private readonly List<long> bucketOffsets = [];
    private readonly List<byte> lengths = [];
    private readonly ArrayBufferWriter<byte> suffixes = new();
    private int headLength;

    public long Count { get; private set; }

    public void Add(ReadOnlySpan<byte> key)
    {
        var shared = key.CommonPrefixLength(suffixes.WrittenSpan[..headLength]);
        AddLength(shared);
        AddLength(key.Length - shared);
        suffixes.Write(key[shared..]);
        if (Count % Segment.BucketSize == 0)
        {
            headLength = key.Length;
        }

        if (++Count % Segment.BucketSize == 0)
        {
            WriteBucket();
        }
    }

    public StoredFile Finish(bool durable)
    {
        if (lengths.Count > 0)
        {
            WriteBucket();
        }

        var end = file.Append<byte>([]);
        bucketOffsets.Add(end);
        file.Append<byte>(new byte[-end & (sizeof(long) - 1)]);
        return file.Finish(new SegmentFooter(file.Append<long>(CollectionsMarshal.AsSpan(bucketOffsets)), Count), durable);
    }

    private void AddLength(int length)
    {
        for (; length >= 0x80; length >>= 7)
        {
            lengths.Add((byte)(length | 0x80));
        }

        lengths.Add((byte)length);
    }

    private void WriteBucket()
    {
        // Thirty-two lengths of at most five bytes each: their size fits in a byte.
        bucketOffsets.Add(file.Append([(byte)lengths.Count]));
        file.Append<byte>(CollectionsMarshal.AsSpan(lengths));
        file.Append(suffixes.WrittenSpan);
        lengths.Clear();
        suffixes.ResetWrittenCount();
        headLength = 0;
    }
}
