using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Storage.Loading;

/// <summary>One scratch file that holds any number of <see cref="Spool"/>s, so that many runs need just one handle.</summary>
internal sealed class SpoolFile(string path) : IDisposable
{
    private readonly SafeFileHandle _handle =
        File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read, FileOptions.DeleteOnClose);

    private long _length;

    public long Append(ReadOnlySpan<byte> bytes)
    {
        var offset = Interlocked.Add(ref _length, bytes.Length) - bytes.Length;
        RandomAccess.Write(_handle, bytes, offset);
        return offset;
    }

    public int Read(Span<byte> bytes, long offset) => RandomAccess.Read(_handle, bytes, offset) is > 0 and var count
        ? count
        : throw new EndOfStreamException($"{path} was cut short");

    public void Dispose() => _handle.Dispose();
}

/// <summary>A queue of bytes on disk: written, flushed, then read once. It holds a buffer only while it is in use.</summary>
internal sealed class Spool(SpoolFile file)
{
    public const int LargestBuffer = 64 * 1024;

    private readonly Queue<(long Offset, int Length)> _pieces = new();
    private (long Offset, int Length) _piece;
    private byte[] _buffer = [];
    private int _position;
    private int _filled;

    public int BufferSize { get; set; } = LargestBuffer;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write<T>(T item)
        where T : unmanaged
    {
        if (MemoryMarshal.TryWrite(_buffer.AsSpan(_position), in item))
        {
            _position += Unsafe.SizeOf<T>();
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
            if (_position == _buffer.Length)
            {
                WritePiece();
                EnsureBuffer();
            }

            var count = Math.Min(bytes.Length, _buffer.Length - _position);
            bytes[..count].CopyTo(_buffer.AsSpan(_position));
            bytes = bytes[count..];
            _position += count;
        }
    }

    /// <summary>Must come between writing and reading.</summary>
    public void Flush()
    {
        WritePiece();
        _buffer = [];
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
            if (_position == _filled)
            {
                Refill();
            }

            var count = Math.Min(bytes.Length, _filled - _position);
            _buffer.AsSpan(_position, count).CopyTo(bytes);
            bytes = bytes[count..];
            _position += count;
        }

        if (_position == _filled && _piece.Length == 0 && _pieces.Count == 0)
        {
            _buffer = [];
        }
    }

    private void EnsureBuffer()
    {
        if (_buffer.Length == 0)
        {
            _buffer = GC.AllocateUninitializedArray<byte>(BufferSize);
        }
    }

    private void WritePiece()
    {
        if (_position > 0)
        {
            _pieces.Enqueue((file.Append(_buffer.AsSpan(0, _position)), _position));
            _position = 0;
        }
    }

    private void Refill()
    {
        EnsureBuffer();
        if (_piece.Length == 0)
        {
            _piece = _pieces.Dequeue();
        }

        _filled = file.Read(_buffer.AsSpan(0, Math.Min(_buffer.Length, _piece.Length)), _piece.Offset);
        _piece = (_piece.Offset + _filled, _piece.Length - _filled);
        _position = 0;
    }
}
