using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Loading;

/// <summary>One scratch file that holds any number of <see cref="Spool"/>s, so that many runs need just one handle.</summary>
internal sealed class SpoolFile(DatabaseFolder folder, string name) : IDisposable
{
    private readonly WritableFile file = folder.OpenToWrite(name);
    private long length;

    public long Append(ReadOnlySpan<byte> bytes)
    {
        var offset = Interlocked.Add(ref length, bytes.Length) - bytes.Length;
        file.Write(bytes, offset);
        return offset;
    }

    public int Read(Span<byte> bytes, long offset) => file.Read(bytes, offset);

    public void Dispose()
    {
        file.Dispose();
        folder.TryDelete(name);
    }
}

/// <summary>A queue of bytes on disk: written, flushed, then read once. It holds a buffer only while it is in use.</summary>
internal sealed class Spool(SpoolFile file)
{
    public const int LargestBuffer = 64 * 1024;

    private readonly Queue<(long Offset, int Length)> pieces = new();
    private (long Offset, int Length) piece;
    private byte[] buffer = [];
    private int position;
    private int filled;

    public int BufferSize { get; set; } = LargestBuffer;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write<T>(T item)
        where T : unmanaged
    {
        if (MemoryMarshal.TryWrite(buffer.AsSpan(position), in item))
        {
            position += Unsafe.SizeOf<T>();
        }
        else
        {
            WriteAll([item]);
        }
    }

    public void WriteAll<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        for (var bytes = MemoryMarshal.AsBytes(items); !bytes.IsEmpty;)
        {
            if (position == buffer.Length)
            {
                WritePiece();
                EnsureBuffer();
            }

            var count = Math.Min(bytes.Length, buffer.Length - position);
            bytes[..count].CopyTo(buffer.AsSpan(position));
            bytes = bytes[count..];
            position += count;
        }
    }

    /// <summary>Must come between writing and reading.</summary>
    public void Flush()
    {
        WritePiece();
        buffer = [];
    }

    public T Read<T>()
        where T : unmanaged
    {
        T item = default;
        ReadAll(new Span<T>(ref item));
        return item;
    }

    public void ReadAll<T>(Span<T> items)
        where T : unmanaged
    {
        for (var bytes = MemoryMarshal.AsBytes(items); !bytes.IsEmpty;)
        {
            if (position == filled)
            {
                Refill();
            }

            var count = Math.Min(bytes.Length, filled - position);
            buffer.AsSpan(position, count).CopyTo(bytes);
            bytes = bytes[count..];
            position += count;
        }

        if (position == filled && piece.Length == 0 && pieces.Count == 0)
        {
            buffer = [];
        }
    }

    private void EnsureBuffer()
    {
        if (buffer.Length == 0)
        {
            buffer = GC.AllocateUninitializedArray<byte>(BufferSize);
        }
    }

    private void WritePiece()
    {
        if (position > 0)
        {
            pieces.Enqueue((file.Append(buffer.AsSpan(0, position)), position));
            position = 0;
        }
    }

    private void Refill()
    {
        EnsureBuffer();
        if (piece.Length == 0)
        {
            piece = pieces.Dequeue();
        }

        filled = file.Read(buffer.AsSpan(0, Math.Min(buffer.Length, piece.Length)), piece.Offset);
        piece = (piece.Offset + filled, piece.Length - filled);
        position = 0;
    }
}
