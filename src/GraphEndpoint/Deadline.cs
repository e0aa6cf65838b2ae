namespace GraphEndpoint;

/// <summary>Cancels a query when its time is up or its caller gives up, and tells the two apart.</summary>
internal sealed class Deadline : IDisposable
{
    private readonly CancellationTokenSource source;
    private readonly CancellationToken caller;
    private readonly TimeSpan? timeout;

    public Deadline(TimeSpan? timeout, CancellationToken caller)
    {
        this.timeout = timeout;
        this.caller = caller;
        source = CancellationTokenSource.CreateLinkedTokenSource(caller);
        source.CancelAfter(timeout ?? Timeout.InfiniteTimeSpan);
    }

    public CancellationToken Token => source.Token;

    public bool HasPassed => source.IsCancellationRequested && !caller.IsCancellationRequested;

    public string Message =>
        FormattableString.Invariant($"the query was stopped at its timeout of {timeout?.TotalSeconds:0.###}s");

    public void Dispose() => source.Dispose();
}
