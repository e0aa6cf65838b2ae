using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Log;

/// <summary>Reads the whole records of a log, to which another process may be appending.</summary>
internal sealed class LogReader : IDisposable
{
    private readonly string path;
    private readonly Stream stream;
    private readonly long flushed;
    private readonly long limit;
    private byte[] buffer = new byte[LogFormat.HeaderSize];

    /// <summary>Reads from the first record to the last whole one.</summary>
    public LogReader(DatabaseFolder folder, LogFile file)
    {
        path = folder.PathOf(file.Name);
        stream = folder.OpenToRead(file.Name);
        try
        {
            (flushed, OlderMark) = ReadHeader(file.Seed);

            // Only now, so that all that the mark vouches for lies within.
            limit = Length = stream.Length;
            MoveTo(new(LogFormat.HeaderSize, file.Seed));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Reads the records between two positions, which are known to have been flushed.</summary>
    public LogReader(DatabaseFolder folder, LogFile file, LogPosition start, LogPosition end)
        : this(folder, file)
    {
        flushed = limit = end.Offset;
        MoveTo(start);
    }

    public LogPosition Position { get; private set; }

    public long Length { get; }

    /// <summary>The mark that a writer must replace first.</summary>
    public int OlderMark { get; }

    /// <summary>Reads the content of the next record, which is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<byte> content)
    {
        if (TryReadWhole(out content))
        {
            return true;
        }

        if (Position.Offset >= flushed)
        {
            return false;
        }

        throw Damaged(Length < flushed
            ? $"it has {Length} bytes, but commits were written up to byte {flushed}"
            : $"the record at byte {Position.Offset} does not match its checksum");
    }

    public void SkipAll()
    {
        while (TryRead(out _))
        {
            // Reading checks the record.
        }
    }

    /// <summary>After the last record: whether anything but zeros follows, as when a crash cut a write off.</summary>
    public bool HasTornTail()
    {
        stream.Position = Position.Offset;
        while (stream.Read(buffer) is > 0 and var count)
        {
            if (buffer.AsSpan(0, count).ContainsAnyExcept((byte)0))
            {
                return true;
            }
        }

        return false;
    }

    public StorageException Damaged(string reason) => StorageErrors.Damaged(path, reason);

    public void Dispose() => stream.Dispose();

    private void MoveTo(LogPosition position) => (Position, stream.Position) = (position, position.Offset);

    private (long Flushed, int OlderMark) ReadHeader(long seed)
    {
        var isWhole = TryFill(buffer);
        var title = Encoding.ASCII.GetString(buffer, 0, LogFormat.OffsetOfMark(0)).Split('\n')[0];
        if (!title.StartsWith(LogFormat.TitleLabel, StringComparison.Ordinal)
            || !int.TryParse(title.AsSpan(LogFormat.TitleLabel.Length), NumberStyles.None, CultureInfo.InvariantCulture, out var version)
            || version < 1)
        {
            throw Damaged("it does not begin as a log does");
        }

        if (version > Manifest.FormatVersion)
        {
            throw new StorageException(
                $"{path}: the log has format {version}, but this version of GraphEndpoint reads only up to {Manifest.FormatVersion}");
        }

        var first = LogFormat.ReadMark(buffer.AsSpan(LogFormat.OffsetOfMark(0)), seed);
        var second = LogFormat.ReadMark(buffer.AsSpan(LogFormat.OffsetOfMark(1)), seed);
        return isWhole && Math.Max(first, second) >= 0
            ? (Math.Max(first, second), first <= second ? 0 : 1)
            : throw Damaged("its header is not whole, or belongs to another log");
    }

    private bool TryReadWhole(out ReadOnlySpan<byte> content)
    {
        content = default;
        var room = Math.Min(limit - Position.Offset, Array.MaxLength) - LogFormat.RecordHeaderSize;
        if (room <= 0 || !TryFill(buffer.AsSpan(0, LogFormat.RecordHeaderSize)))
        {
            return false;
        }

        var length = BinaryPrimitives.ReadInt32LittleEndian(buffer.AsSpan(sizeof(long)));
        if (length <= 0 || length > room)
        {
            return false;
        }

        var size = LogFormat.RecordHeaderSize + length;
        if (size > buffer.Length)
        {
            Array.Resize(ref buffer, size);
        }

        var checksum = BinaryPrimitives.ReadInt64LittleEndian(buffer);
        if (!TryFill(buffer.AsSpan(LogFormat.RecordHeaderSize, length))
            || checksum != LogFormat.Checksum(buffer.AsSpan(sizeof(long)..size), Position.Checksum))
        {
            return false;
        }

        Position = new(Position.Offset + size, checksum);
        content = buffer.AsSpan(LogFormat.RecordHeaderSize, length);
        return true;
    }

    private bool TryFill(Span<byte> bytes) => stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
}
