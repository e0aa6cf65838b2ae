using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Dictionary;

/// <summary>The end of a segment's file.</summary>
internal readonly record struct SegmentFooter(long BucketOffsets, long Count);

/// <summary>The keys that one load added, sorted, in buckets whose keys leave out what they share with the first.</summary>
/// <remarks>
/// Coding against the first key rather than the previous one lets any key be put together from just two pieces.
/// </remarks>
internal sealed unsafe class Segment(MappedFile file, long firstOrdinal)
{
    public const int BucketSize = 1 << BucketBits;
    private const int BucketBits = 4;
    private const int CacheLine = 64;

    private readonly SegmentFooter footer = file.ReadFooter<SegmentFooter>();

    public long FirstOrdinal { get; } = firstOrdinal;

    public long Count => footer.Count;

    /// <summary>The ordinal of a key, or -1.</summary>
    public long Find(ReadOnlySpan<byte> key)
    {
        var low = FindBucket(key);
        var bucket = OpenBucket(low);
        var shared = key.CommonPrefixLength(bucket.Head);
        for (var index = low << BucketBits; ; bucket.MoveNext())
        {
            if (bucket.Prefix.Length <= shared && key[bucket.Prefix.Length..].SequenceEqual(bucket.Suffix))
            {
                return FirstOrdinal + index;
            }

            if (++index == Count || index % BucketSize == 0)
            {
                return -1;
            }
        }
    }

    /// <summary>The ordinal of the first key that is not less than the given one, or else the one after the last.</summary>
    public long LowerBound(ReadOnlySpan<byte> key)
    {
        var index = FindBucket(key) << BucketBits;
        for (var bucket = OpenBucket(index >> BucketBits); ; bucket.MoveNext())
        {
            var order = key.StartsWith(bucket.Prefix)
                ? bucket.Suffix.SequenceCompareTo(key[bucket.Prefix.Length..])
                : bucket.Prefix.SequenceCompareTo(key);
            if (order >= 0 || ++index == Count || index % BucketSize == 0)
            {
                return FirstOrdinal + index;
            }
        }
    }

    /// <summary>Copies a key into a buffer, which is replaced if it is too short.</summary>
    public ReadOnlySpan<byte> Decode(long ordinal, scoped ref byte[] buffer)
    {
        var index = ordinal - FirstOrdinal;
        var bucket = OpenBucket(index >> BucketBits);
        bucket.MoveTo((int)index & (BucketSize - 1));

        var length = bucket.Prefix.Length + bucket.Suffix.Length;
        var room = checked(length + Vector256<byte>.Count);
        if (room > buffer.Length)
        {
            buffer = new byte[Math.Max(room, 2 * buffer.Length)];
        }

        CopyVectors(bucket.Prefix, ref buffer[0]);
        CopyVectors(bucket.Suffix, ref buffer[bucket.Prefix.Length]);
        return buffer.AsSpan(0, length);
    }

    /// <summary>Lets the cache misses of many keys overlap, which decoding would meet one after another.</summary>
    public void Prefetch(ReadOnlySpan<TermId> ids)
    {
        if (!Sse.IsSupported)
        {
            return;
        }

        // Nothing is taken from these pages, so their checksums can wait.
        var offsets = (long*)file.AddressOf(footer.BucketOffsets);
        var start = file.AddressOf(0);
        foreach (var id in ids)
        {
            var index = id.Payload - (ulong)FirstOrdinal;
            if (!id.IsInline && index < (ulong)Count)
            {
                var (bucket, next) = (offsets[index >> BucketBits], offsets[(index >> BucketBits) + 1]);
                Sse.Prefetch0(start + bucket);
                Sse.Prefetch0(start + bucket + CacheLine);

                // Where the suffix is if all are of one size, and a few lines on either side.
                var size = (next - bucket) >> BucketBits;
                var middle = start + bucket + (size * (long)(index % BucketSize)) + (size / 2);
                Sse.Prefetch0(middle);
                for (var distance = CacheLine; distance <= Math.Min(2 * size, 4 * CacheLine); distance += CacheLine)
                {
                    Sse.Prefetch0(middle - distance);
                    Sse.Prefetch0(middle + distance);
                }
            }
        }
    }

    /// <summary>Copies up to a vector too much. That stays in the file, where two offsets and the footer follow the last bucket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyVectors(ReadOnlySpan<byte> piece, ref byte target)
    {
        for (nuint done = 0; done < (nuint)piece.Length; done += (nuint)Vector256<byte>.Count)
        {
            Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(piece), done).StoreUnsafe(ref target, done);
        }
    }

    /// <summary>The last bucket whose first key is not greater than the given one, or else the first.</summary>
    private long FindBucket(ReadOnlySpan<byte> key)
    {
        var (low, high) = (0L, (Count - 1) >> BucketBits);
        while (low < high)
        {
            var middle = (low + high + 1) >> 1;
            (low, high) = OpenBucket(middle).Head.SequenceCompareTo(key) <= 0 ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Bucket OpenBucket(long bucket)
    {
        var offsets = (long*)file.Read(footer.BucketOffsets + (bucket * sizeof(long)), 2 * sizeof(long));
        return new(file.Read(offsets[0], offsets[1] - offsets[0]));
    }

    /// <summary>Walks a bucket: a byte with the size of the lengths, two lengths for each key, then the suffixes.</summary>
    private struct Bucket
    {
        private readonly byte* head;
        private readonly int headLength;
        private byte* lengths;
        private byte* suffix;
        private int prefixLength;
        private int suffixLength;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Bucket(byte* start)
        {
            lengths = start + 1;
            head = suffix = lengths + *start;
            MoveNext();
            headLength = suffixLength;
        }

        public readonly ReadOnlySpan<byte> Head => new(head, headLength);

        public readonly ReadOnlySpan<byte> Prefix => new(head, prefixLength);

        public readonly ReadOnlySpan<byte> Suffix => new(suffix, suffixLength);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void MoveNext()
        {
            suffix += suffixLength;
            prefixLength = ReadLength();
            suffixLength = ReadLength();
        }

        /// <summary>From the first key to another.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void MoveTo(int index)
        {
            // In a full bucket of short keys each length is one byte, and the suffixes before a key are added up at once.
            var start = head - Vector256<byte>.Count;
            if (start + 2 == lengths && Vector256.Load(start) is var all && all.ExtractMostSignificantBits() == 0)
            {
                var isBefore = Vector256.LessThan(Vector256<ushort>.Indices, Vector256.Create((ushort)index));
                suffix = head + Vector256.Sum((all.AsUInt16() >>> 8) & isBefore);
                (prefixLength, suffixLength) = (start[2 * index], start[(2 * index) + 1]);
                lengths += 2 * index;
                return;
            }

            for (; index > 0; index--)
            {
                MoveNext();
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int ReadLength()
        {
            int part = *lengths++;
            var length = part & 0x7F;
            for (var shift = 7; part >= 0x80; shift += 7)
            {
                part = *lengths++;
                length |= (part & 0x7F) << shift;
            }

            return length;
        }
    }
}
