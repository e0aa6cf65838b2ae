using System.Buffers;
using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Dictionary;

/// <summary>Writes a <see cref="Segment"/> from ascending keys.</summary>
internal sealed class SegmentWriter(PagedFileWriter file)
{
    private readonly List<long> _bucketOffsets = [];
    private readonly List<byte> _lengths = [];
    private readonly ArrayBufferWriter<byte> _suffixes = new();
    private int _headLength;

    public long Count { get; private set; }

    public void Add(ReadOnlySpan<byte> key)
    {
        var shared = key.CommonPrefixLength(_suffixes.WrittenSpan[.._headLength]);
        AddLength(shared);
        AddLength(key.Length - shared);
        _suffixes.Write(key[shared..]);
        if (Count % Segment.BucketSize == 0)
        {
            _headLength = key.Length;
        }

        if (++Count % Segment.BucketSize == 0)
        {
            WriteBucket();
        }
    }

    public StoredFile Finish(bool durable)
    {
        if (_lengths.Count > 0)
        {
            WriteBucket();
        }

        var end = file.Append<byte>([]);
        _bucketOffsets.Add(end);
        file.Append<byte>(new byte[-end & (sizeof(long) - 1)]);
        return file.Finish(new SegmentFooter(file.Append<long>(CollectionsMarshal.AsSpan(_bucketOffsets)), Count), durable);
    }

    private void AddLength(int length)
    {
        for (; length >= 0x80; length >>= 7)
        {
            _lengths.Add((byte)(length | 0x80));
        }

        _lengths.Add((byte)length);
    }

    private void WriteBucket()
    {
        // Thirty-two lengths of at most five bytes each: their size fits in a byte.
        _bucketOffsets.Add(file.Append([(byte)_lengths.Count]));
        file.Append<byte>(CollectionsMarshal.AsSpan(_lengths));
        file.Append(_suffixes.WrittenSpan);
        _lengths.Clear();
        _suffixes.ResetWrittenCount();
        _headLength = 0;
    }
}
