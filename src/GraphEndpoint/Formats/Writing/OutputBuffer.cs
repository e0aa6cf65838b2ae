using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace GraphEndpoint.Formats.Writing;

/// <summary>A growing run of bytes in pooled memory. It is sealed so that the many short writes of a row are inlined.</summary>
internal sealed class OutputBuffer : IBufferWriter<byte>, IDisposable
{
    private const int SmallestSize = 4096;

    private byte[] bytes = [];

    public int Length { get; private set; }

    public ReadOnlyMemory<byte> Written => bytes.AsMemory(0, Length);

    public ReadOnlySpan<byte> Slice(int start, int length) => bytes.AsSpan(start, length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ReadOnlySpan<byte> text)
    {
        Reserve(text.Length);
        text.CopyTo(bytes.AsSpan(Length));
        Length += text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(char ascii)
    {
        Reserve(1);
        bytes[Length++] = (byte)ascii;
    }

    public void Write(string text) => Encoding.UTF8.GetBytes(text, this);

    public void Clear() => Length = 0;

    public void Advance(int count) => Length += count;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        Reserve(Math.Max(sizeHint, 1));
        return bytes.AsMemory(Length);
    }

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void Dispose()
    {
        Length = 0;
        Replace([]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (count > bytes.Length - Length)
        {
            Grow(count);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int count)
    {
        var larger = ArrayPool<byte>.Shared.Rent(Math.Max(SmallestSize, checked(Length + count)));
        Written.CopyTo(larger);
        Replace(larger);
    }

    private void Replace(byte[] replacement)
    {
        ArrayPool<byte>.Shared.Return(bytes);
        bytes = replacement;
    }
}
