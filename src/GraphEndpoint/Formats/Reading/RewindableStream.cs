namespace GraphEndpoint.Formats.Reading;

/// <summary>Keeps what is read until it is rewound, once, and then gives that again before the rest.</summary>
/// <param name="inner">Stays open.</param>
internal sealed class RewindableStream(Stream inner) : ForwardStream
{
    private readonly MemoryStream kept = new();
    private bool isRewound;

    public void Rewind() => (kept.Position, isRewound) = (0, true);

    public override int Read(Span<byte> buffer)
    {
        if (isRewound)
        {
            return kept.Position < kept.Length ? kept.Read(buffer) : inner.Read(buffer);
        }

        var count = inner.Read(buffer);
        kept.Write(buffer[..count]);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            kept.Dispose();
        }

        base.Dispose(disposing);
    }
}
