namespace GraphEndpoint.Storage.Files;

/// <summary>An open file of a database.</summary>
internal abstract class WritableFile(string name) : IDisposable
{
    public string Name { get; } = name;

    public abstract void Write(ReadOnlySpan<byte> bytes, long offset);

    /// <summary>Reads at least one byte.</summary>
    public abstract int Read(Span<byte> bytes, long offset);

    public abstract void Truncate(long length);

    /// <summary>If this fails, what was written since the last flush may be lost, whatever a later flush says.</summary>
    public abstract void Flush();

    public abstract void Dispose();
}
