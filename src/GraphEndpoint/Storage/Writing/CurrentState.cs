namespace GraphEndpoint.Storage.Writing;

/// <summary>The latest durable state, which is what readers see. Thread-safe. It owns one use of the generation.</summary>
internal sealed class CurrentState(StoreState first) : IDisposable
{
    private readonly Lock switching = new();
    private volatile StoreState state = first;
    private bool isDisposed;
    private long commits;
    private long flushes;

    /// <summary>Its data may be read only by the writer, since nobody else can tell when its files are let go of.</summary>
    public StoreState State => state;

    public long Commits => Interlocked.Read(ref commits);

    public long Flushes => Interlocked.Read(ref flushes);

    public Snapshot Acquire()
    {
        lock (switching)
        {
            ObjectDisposedException.ThrowIf(isDisposed, typeof(Store));
            return new(state);
        }
    }

    /// <summary>Shows a state, to which so many commits have led that shared a flush.</summary>
    public void Publish(StoreState next, int commitCount)
    {
        StoreState previous;
        next.Generation.Retain();
        lock (switching)
        {
            (previous, state) = (state, next);
        }

        Interlocked.Add(ref commits, commitCount);
        Interlocked.Add(ref flushes, Math.Sign(commitCount));
        previous.Generation.Release();
    }

    public void Dispose()
    {
        lock (switching)
        {
            if (!isDisposed)
            {
                isDisposed = true;
                state.Generation.Release();
            }
        }
    }
}
