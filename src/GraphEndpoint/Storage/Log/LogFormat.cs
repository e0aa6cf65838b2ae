using System.Buffers.Binary;
using System.IO.Hashing;

namespace GraphEndpoint.Storage.Log;

/// <summary>The end of a log's record, and that record's checksum, which seeds the next.</summary>
internal readonly record struct LogPosition(long Offset, long Checksum);

/// <summary>The layout of a log: a title, two marks in sectors of their own, then records, then zeros.</summary>
/// <remarks>
/// A mark says how much of the log has been flushed, which tells damage from a write that a crash cut off. The two are written
/// in turn, so one is always whole.
/// </remarks>
internal static class LogFormat
{
    public const string TitleLabel = "graph-endpoint-log ";
    public const int HeaderSize = 3 * SectorSize;
    public const int MarkCount = 2;
    public const int MarkSize = 2 * sizeof(long);

    /// <summary>The checksum, then the length of the content.</summary>
    public const int RecordHeaderSize = sizeof(long) + sizeof(int);

    private const int SectorSize = 512;

    public static int OffsetOfMark(int mark) => (mark + 1) * SectorSize;

    public static long Checksum(ReadOnlySpan<byte> bytes, long seed) => (long)XxHash3.HashToUInt64(bytes, seed);

    public static void WriteMark(Span<byte> mark, long flushed, long seed)
    {
        BinaryPrimitives.WriteInt64LittleEndian(mark, flushed);
        BinaryPrimitives.WriteInt64LittleEndian(mark[sizeof(long)..], Checksum(mark[..sizeof(long)], seed));
    }

    /// <summary>The offset in a mark, or -1 if the mark is not whole.</summary>
    public static long ReadMark(ReadOnlySpan<byte> mark, long seed) =>
        BinaryPrimitives.ReadInt64LittleEndian(mark[sizeof(long)..]) == Checksum(mark[..sizeof(long)], seed)
            ? BinaryPrimitives.ReadInt64LittleEndian(mark)
            : -1;
}
