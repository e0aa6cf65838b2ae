using System.Diagnostics;
using GraphEndpoint.Server.Guards;
using GraphEndpoint.Server.Monitoring;
using GraphEndpoint.Storage;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>What all writes have in common: the guard, the log, and being waited for when the server stops.</summary>
internal sealed class WriteRunner(AccessGuard guard, Supervisor supervisor, RequestCounts counts, EndpointLog log)
{
    private int underWay;

    /// <summary>Whether any write is being received or applied.</summary>
    public bool IsBusy => Volatile.Read(ref underWay) > 0;

    /// <summary>Answers the request if it may write.</summary>
    public async Task AdmitAsync(HttpContext context, Func<Task> answer)
    {
        await guard.CheckWriteAsync(context);
        Interlocked.Increment(ref underWay);
        context.Response.OnCompleted(() =>
        {
            Interlocked.Decrement(ref underWay);
            return Task.CompletedTask;
        });
        await answer();
    }

    public async Task<CommitReport> CommitAsync(Job job, Func<CancellationToken, Task<CommitReport>> commit)
    {
        var start = Stopwatch.GetTimestamp();
        CommitReport report = null!;
        await supervisor.RunAsync(job, async cancellation => report = await commit(cancellation));
        counts.Add(report);
        log.Wrote(job, report, Stopwatch.GetElapsedTime(start));
        return report;
    }
}
