using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphEndpoint.Planning;

/// <summary>Any number of bytes, zero until written: in an array while the query's memory allows it, and then in a file.</summary>
internal sealed class SpillingBytes(QueryMemory memory) : IDisposable
{
    private const int FirstSize = 256;

    private readonly QueryMemory.Lease lease = memory.Open("the terms that it computes");
    private byte[] array = [];
    private TemporaryFile? file;

    /// <summary>Makes room for so many bytes, which must be done before they are read or written.</summary>
    public void Reserve(long length)
    {
        if (file is not null || length <= array.Length)
        {
            return;
        }

        var size = Math.Max(length, Math.Max(FirstSize, 2L * array.Length));
        if (size <= Array.MaxLength && lease.TryHold(size))
        {
            Array.Resize(ref array, (int)size);
            return;
        }

        file = new();
        file.Write(0, array);
        array = [];
        lease.Dispose();
    }

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<byte> Read(long offset, int length)
    {
        if (file is null)
        {
            return array.AsSpan((int)offset, length);
        }

        array = array.Length < length ? new byte[length] : array;
        file.Read(offset, array.AsSpan(0, length));
        return array.AsSpan(0, length);
    }

    public T Read<T>(long offset)
        where T : unmanaged => MemoryMarshal.Read<T>(Read(offset, Unsafe.SizeOf<T>()));

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        if (file is null)
        {
            bytes.CopyTo(array.AsSpan((int)offset));
        }
        else
        {
            file.Write(offset, bytes);
        }
    }

    public void Write<T>(long offset, T value)
        where T : unmanaged => Write(offset, MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    public void Dispose()
    {
        lease.Dispose();
        file?.Dispose();
    }
}
