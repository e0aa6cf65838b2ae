using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server.Monitoring;

/// <summary>Lets a number of requests run at once, and the next ones wait for a while, without a thread.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore holds no resource unless its wait handle is asked for.")]
internal sealed class Places(int count, TimeSpan? longestWait)
{
    private readonly SemaphoreSlim free = new(count);
    private int waiting;

    public int Taken => count - free.CurrentCount;

    public int Waiting => Volatile.Read(ref waiting);

    public Task TakeAsync(HttpContext context) => Waiting == 0 && free.Wait(0) ? Task.CompletedTask : WaitAsync(context);

    public void Release() => free.Release();

    private async Task WaitAsync(HttpContext context)
    {
        Interlocked.Increment(ref waiting);
        try
        {
            if (!await free.WaitAsync(longestWait ?? Timeout.InfiniteTimeSpan, context.RequestAborted))
            {
                context.Response.Headers.RetryAfter = "1";
                throw new BadHttpRequestException(
                    $"the server is busy: none of the {count} places of --max-concurrent-queries came free within --max-wait",
                    StatusCodes.Status503ServiceUnavailable);
            }
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }
}
