using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace GraphEndpoint.Formats.Writing;

/// <summary>A growing run of bytes in pooled or borrowed memory. It is sealed so that the many short writes of a row are inlined.</summary>
internal sealed class OutputBuffer : IBufferWriter<byte>, IDisposable
{
    /// <summary>How far <see cref="WritePadded"/> may read beyond its text.</summary>
    public const int Padding = 32;

    private const int SmallestSize = 4096;

    private byte[] pooled = [];
    private byte[] bytes = [];
    private int origin;
    private int position;
    private int limit;

    public int Length => position - origin;

    public ReadOnlyMemory<byte> Written => bytes.AsMemory(origin, Length);

    public ReadOnlySpan<byte> Slice(int start, int length) => bytes.AsSpan(origin + start, length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ReadOnlySpan<byte> text)
    {
        text.CopyTo(MemoryMarshal.CreateSpan(ref Reserve(text.Length), text.Length));
        position += text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(char ascii)
    {
        Reserve(1) = (byte)ascii;
        position++;
    }

    public void Write(string text) => Encoding.UTF8.GetBytes(text, this);

    /// <summary>Writes all but the last <see cref="Padding"/> bytes. For a short text, whole vectors beat an exact copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WritePadded(ReadOnlySpan<byte> padded)
    {
        ref var source = ref MemoryMarshal.GetReference(padded);
        ref var target = ref Reserve(padded.Length);
        var length = padded[Padding..].Length;
        for (nuint done = 0; done < (nuint)length; done += Padding)
        {
            Vector256.LoadUnsafe(ref source, done).StoreUnsafe(ref target, done);
        }

        position += length;
    }

    /// <summary>Where the next bytes go, with room for so many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref byte Reserve(int count)
    {
        if ((uint)count > (uint)(limit - position))
        {
            Grow(count);
        }

        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(bytes), (uint)position);
    }

    /// <summary>Starts again, in another's memory if that is an array. What outgrows it moves to pooled memory, all of it.</summary>
    public void Clear(Memory<byte> borrowed = default)
    {
        var room = !borrowed.IsEmpty && MemoryMarshal.TryGetArray<byte>(borrowed, out var segment) ? segment : pooled;
        (bytes, origin, position, limit) = (room.Array!, room.Offset, room.Offset, room.Offset + room.Count);
    }

    public void Advance(int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)(limit - position));
        position += count;
    }

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        Reserve(Math.Max(sizeHint, 1));
        return bytes.AsMemory(position, limit - position);
    }

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void Dispose() => Replace([], length: 0);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int count)
    {
        var larger = ArrayPool<byte>.Shared.Rent(Math.Max(SmallestSize, checked(Length + count)));
        Written.CopyTo(larger);
        Replace(larger, Length);
    }

    private void Replace(byte[] replacement, int length)
    {
        ArrayPool<byte>.Shared.Return(pooled);
        (pooled, bytes, origin, position, limit) = (replacement, replacement, 0, length, replacement.Length);
    }
}
