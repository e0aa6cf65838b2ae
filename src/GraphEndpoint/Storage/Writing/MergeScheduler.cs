using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Writing;

/// <summary>Runs one merge at a time on a thread of its own. Merges are started by the thread whose turn it is to write.</summary>
/// <param name="merge">Returns whether it was completed.</param>
/// <param name="onFailure">Is told why a merge failed.</param>
internal sealed class MergeScheduler(Func<CancellationToken, bool> merge, Action<Exception> onFailure) : IDisposable
{
    private const long ShortestPauseMilliseconds = 1000;
    private const long LongestPauseMilliseconds = 60_000;

    private readonly Lock sync = new();
    private CancellationTokenSource cancellation = new();
    private volatile Task<Exception?> running = Task.FromResult<Exception?>(null);
    private long completed;
    private long pause;
    private long notBefore;

    public long Completed => Interlocked.Read(ref completed);

    public bool IsRunning => !running.IsCompleted;

    public string? LastError { get; private set; }

    /// <summary>Whether a merge failed so recently that another would most likely just fill the disk again.</summary>
    public bool IsPausing => Environment.TickCount64 < Interlocked.Read(ref notBefore);

    /// <summary>Starts a merge after some commits are through, unless one is running. Its result is why it failed, if it did.</summary>
    public Task<Exception?> Start(Task commits)
    {
        lock (sync)
        {
            if (!IsRunning)
            {
                cancellation.Dispose();
                cancellation = new();
                var token = cancellation.Token;
                var ended = new TaskCompletionSource<Exception?>(TaskCreationOptions.RunContinuationsAsynchronously);
                new Thread(() => Run(commits, ended, token)) { IsBackground = true, Name = "merge" }.Start();
                running = ended.Task;
            }

            return running;
        }
    }

    public void Cancel()
    {
        lock (sync)
        {
            if (IsRunning)
            {
                cancellation.Cancel();
            }
        }
    }

    /// <summary>Stops a running merge, and waits until it has removed its files.</summary>
    public void Dispose()
    {
        Cancel();
        running.Wait();
        cancellation.Dispose();
    }

    private void Run(Task commits, TaskCompletionSource<Exception?> ended, CancellationToken token)
    {
        Exception? failure = null;
        try
        {
            Task.WaitAny([commits], token);
            if (merge(token))
            {
                (LastError, pause) = (null, 0);
                Interlocked.Exchange(ref notBefore, 0);
                Interlocked.Increment(ref completed);
            }
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            // The store is closing, or a fold does the same work.
        }
        catch (Exception error)
        {
            failure = error;
            LastError = error is GraphEndpointException or IOException ? error.Message : $"{error.GetType().Name}: {error.Message}";
            pause = Math.Clamp(2 * pause, ShortestPauseMilliseconds, LongestPauseMilliseconds);
            Interlocked.Exchange(ref notBefore, Environment.TickCount64 + pause);
        }

        // First, so that a listener may use or dispose the store.
        ended.SetResult(failure);
        if (failure is not null)
        {
            onFailure(failure);
        }
    }
}
