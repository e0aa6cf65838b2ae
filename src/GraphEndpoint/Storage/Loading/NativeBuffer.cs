using System.Runtime.InteropServices;

namespace GraphEndpoint.Storage.Loading;

/// <summary>An uninitialized array that is given back at once when disposed, as a budget needs and the collector does not do.</summary>
internal sealed unsafe class NativeBuffer<T>(long length) : IDisposable
    where T : unmanaged
{
    public T* Start { get; private set; } = (T*)NativeMemory.Alloc((nuint)length, (nuint)sizeof(T));

    public long Length { get; private set; } = length;

    public Span<T> Span => new(Start, checked((int)Length));

    /// <summary>Makes room for at least so many items, and keeps the content, though perhaps at another address.</summary>
    public void Reserve(long needed)
    {
        if (needed > Length)
        {
            var grown = Math.Max(needed, Length + (Length / 2));
            Start = (T*)NativeMemory.Realloc(Start, (nuint)(grown * sizeof(T)));
            Length = grown;
        }
    }

    public void Dispose()
    {
        NativeMemory.Free(Start);
        Start = null;
        Length = 0;
    }
}
