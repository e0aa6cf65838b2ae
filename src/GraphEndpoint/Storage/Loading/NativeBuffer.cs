using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Loading;

/// <summary>
/// An uninitialized array that is given back at once when disposed, as a budget needs and the collector does not do.
/// </summary>
internal sealed unsafe class NativeBuffer<T> : IDisposable
    where T : unmanaged
{
    public NativeBuffer(long length) => Resize(length);

    public T* Start { get; private set; }

    public long Length { get; private set; }

    public Span<T> Span => new(Start, checked((int)Length));

    /// <summary>Makes room for at least so many items, and keeps the content, though perhaps at another address.</summary>
    public void Reserve(long needed)
    {
        if (needed > Length)
        {
            Resize(Math.Max(needed, Length + (Length / 2)));
        }
    }

    public void Dispose()
    {
        NativeMemory.Free(Start);
        Start = null;
        Length = 0;
    }

    private void Resize(long length)
    {
        Start = (T*)NativeMemory.Realloc(Start, (nuint)(length * sizeof(T)));
        Length = length;
        SystemCalls.PreferHugePages((byte*)Start, length * sizeof(T));
    }
}
