namespace GraphEndpoint.Formats.Reading;

/// <summary>Lets the next bytes of any stream be seen before they are read, and buffers small reads.</summary>
/// <param name="inner">Stays open.</param>
/// <param name="onRead">Is told the size of each read from <paramref name="inner"/>.</param>
internal sealed class LookaheadStream(Stream inner, Action<int>? onRead = null) : ForwardStream
{
    private const int Capacity = 1 << 16;

    private readonly byte[] held = GC.AllocateUninitializedArray<byte>(Capacity);
    private int start;
    private int end;
    private bool hasEnded;

    /// <summary>The next bytes, up to 64 KB; fewer than asked for only at the end of the stream.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count)
        {
            held.AsSpan(start..end).CopyTo(held);
            (start, end) = (0, end - start);
            while (end < count && !hasEnded)
            {
                end += ReadInner(held.AsSpan(end));
            }
        }

        return held.AsSpan(start, Math.Min(count, end - start));
    }

    /// <summary>Passes over bytes that <see cref="Peek"/> has shown.</summary>
    public void Skip(int count) => start += count;

    public override int ReadByte() => start < end || !Peek(1).IsEmpty ? held[start++] : -1;

    public override int Read(Span<byte> buffer)
    {
        if (start == end && buffer.Length >= Capacity / 2)
        {
            return ReadInner(buffer);
        }

        var count = Peek(1).IsEmpty ? 0 : Math.Min(buffer.Length, end - start);
        held.AsSpan(start, count).CopyTo(buffer);
        start += count;
        return count;
    }

    private int ReadInner(Span<byte> buffer)
    {
        // A terminal would wait for more input if it were asked again.
        var count = hasEnded ? 0 : inner.Read(buffer);
        hasEnded = count == 0;
        onRead?.Invoke(count);
        return count;
    }
}
