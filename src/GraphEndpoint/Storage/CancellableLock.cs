namespace GraphEndpoint.Storage;

/// <summary>A lock around long work, such as building an index, for which a cancelled query stops waiting.</summary>
internal sealed class CancellableLock
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(20);

    private readonly Lock gate = new();

    /// <summary>Holds the lock until the result is disposed.</summary>
    public Scope Enter(CancellationToken cancellation)
    {
        while (!gate.TryEnter(Patience))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return new(this);
    }

    public readonly ref struct Scope(CancellableLock owner)
    {
        public void Dispose() => owner.gate.Exit();
    }
}
