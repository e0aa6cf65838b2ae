using System.Runtime.InteropServices;

namespace GraphEndpoint.Storage.Files;

/// <summary>The bytes of a file of a database in memory. They are freed when its folder and all who opened it have let go.</summary>
internal sealed unsafe class MemoryFile : IDisposable
{
    private readonly Lock sync = new();
    private long capacity;
    private int users = 1;

    /// <summary>It moves when the file grows, so only a finished file may be read through it.</summary>
    public byte* Start { get; private set; }

    public long Length { get; private set; }

    public MemoryFile Share()
    {
        Interlocked.Increment(ref users);
        return this;
    }

    public void Write(ReadOnlySpan<byte> bytes, long offset)
    {
        lock (sync)
        {
            Resize(Math.Max(Length, offset + bytes.Length));
            bytes.CopyTo(new(Start + offset, bytes.Length));
        }
    }

    public int Read(Span<byte> bytes, long offset)
    {
        lock (sync)
        {
            var count = (int)Math.Clamp(Length - offset, 0, bytes.Length);
            new ReadOnlySpan<byte>(Start + offset, count).CopyTo(bytes);
            return count;
        }
    }

    public void Resize(long length)
    {
        lock (sync)
        {
            if (length > capacity)
            {
                var larger = Math.Max(length, 2 * capacity);
                Start = (byte*)NativeMemory.Realloc(Start, (nuint)larger);
                capacity = larger;
            }

            NativeMemory.Clear(Start + Length, (nuint)Math.Max(0, length - Length));
            Length = length;
        }
    }

    public MemoryStream Copy()
    {
        lock (sync)
        {
            return new(new ReadOnlySpan<byte>(Start, checked((int)Length)).ToArray(), writable: false);
        }
    }

    public void Dispose()
    {
        if (Interlocked.Decrement(ref users) == 0)
        {
            NativeMemory.Free(Start);
        }
    }
}
