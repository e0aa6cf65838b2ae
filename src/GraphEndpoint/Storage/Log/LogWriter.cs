using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Log;

/// <summary>Appends records to a log, for one thread at a time. After a failure it may only be cut back and disposed.</summary>
internal sealed class LogWriter : IDisposable
{
    private const int LeastGrowth = 16 * 1024;
    private const int GreatestGrowth = 1024 * 1024;

    private static readonly byte[] Zeros = new byte[LeastGrowth];

    private readonly WritableFile file;
    private ArrayBufferWriter<byte> unwritten = new();
    private long flushed;
    private int nextMark;

    private LogWriter(WritableFile file, LogFile identity, LogPosition end, long length) =>
        (this.file, Identity, End, Length, flushed) = (file, identity, end, length, end.Offset);

    public LogFile Identity { get; }

    public LogPosition End { get; private set; }

    public long Length { get; private set; }

    /// <summary>Starts a log, which must be flushed before a manifest names it.</summary>
    public static LogWriter Create(DatabaseFolder folder, string name)
    {
        var seed = Random.Shared.NextInt64();
        var log = new LogWriter(folder.OpenToWrite(name), new(name, seed), new(LogFormat.HeaderSize, seed), 0);
        var header = new byte[LogFormat.HeaderSize];
        Encoding.ASCII.GetBytes($"{LogFormat.TitleLabel}{Manifest.FormatVersion}\n", header);
        for (var mark = 0; mark < LogFormat.MarkCount; mark++)
        {
            LogFormat.WriteMark(header.AsSpan(LogFormat.OffsetOfMark(mark)), LogFormat.HeaderSize, seed);
        }

        log.unwritten.Write(header);
        return log;
    }

    /// <summary>Goes on where a reader found the end, with only zeros behind it.</summary>
    public static LogWriter Continue(DatabaseFolder folder, LogFile file, LogReader reader) =>
        new(folder.OpenToWrite(file.Name, FileMode.Open), file, reader.Position, reader.Length) { nextMark = reader.OlderMark };

    public void Append(ReadOnlySpan<byte> content)
    {
        var size = LogFormat.RecordHeaderSize + content.Length;
        var record = unwritten.GetSpan(size)[..size];
        BinaryPrimitives.WriteInt32LittleEndian(record[sizeof(long)..], content.Length);
        content.CopyTo(record[LogFormat.RecordHeaderSize..]);
        End = new(End.Offset + size, LogFormat.Checksum(record[sizeof(long)..], End.Checksum));
        BinaryPrimitives.WriteInt64LittleEndian(record, End.Checksum);
        unwritten.Advance(size);
        if (unwritten.WrittenCount >= GreatestGrowth)
        {
            Write();
            unwritten = new();
        }
    }

    /// <summary>Makes all records durable, and then says so in a mark, which goes to disk with the next flush or by itself.</summary>
    public void Flush()
    {
        Write();
        file.Flush();
        if (flushed < End.Offset)
        {
            flushed = End.Offset;
            var mark = new byte[LogFormat.MarkSize];
            LogFormat.WriteMark(mark, flushed, Identity.Seed);

            // The records are safe with or without it.
            if (StorageErrors.Try(() => file.Write(mark, LogFormat.OffsetOfMark(nextMark))))
            {
                nextMark = (nextMark + 1) % LogFormat.MarkCount;
            }
        }
    }

    /// <summary>Tries to keep records whose commits have failed from being found by a later opening.</summary>
    public void CutBack() => StorageErrors.Try(() => file.Truncate(flushed));

    public void Dispose() => file.Dispose();

    private void Write()
    {
        if (unwritten.WrittenCount > 0)
        {
            file.Write(unwritten.WrittenSpan, End.Offset - unwritten.WrittenCount);
            unwritten.ResetWrittenCount();
        }

        // A flush within space that is already written need not wait for the file system's own journal.
        if (End.Offset > Length)
        {
            var wanted = End.Offset + Math.Clamp(End.Offset / 4, LeastGrowth, GreatestGrowth);
            for (Length = End.Offset; Length < wanted; Length += Zeros.Length)
            {
                file.Write(Zeros, Length);
            }
        }
    }
}
