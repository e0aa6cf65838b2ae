namespace GraphEndpoint;

/// <summary>Cancels a query when its time is up or its caller gives up, and tells the two apart.</summary>
internal sealed class Deadline : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly CancellationTokenRegistration callerLink;
    private readonly TimeSpan? timeout;
    private volatile bool callerWasFirst;

    public Deadline(TimeSpan? timeout, CancellationToken caller)
    {
        this.timeout = timeout;
        callerLink = caller.Register(GiveUp);
        source.CancelAfter(timeout ?? Timeout.InfiniteTimeSpan);
    }

    /// <summary>What the message calls the work.</summary>
    public string Noun { get; init; } = "query";

    public CancellationToken Token => source.Token;

    public bool HasPassed => source.IsCancellationRequested && !callerWasFirst;

    public string Message =>
        FormattableString.Invariant($"the {Noun} was stopped at its timeout of {timeout?.TotalSeconds:0.###}s");

    public void Dispose()
    {
        callerLink.Dispose();
        source.Dispose();
    }

    public void GiveUp()
    {
        // A timeout can make the caller give up in turn, as when it breaks a connection off.
        callerWasFirst = !source.IsCancellationRequested;
        source.Cancel();
    }
}
