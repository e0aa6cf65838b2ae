using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server.Monitoring;

internal enum Operation
{
    Query,
    Explain,
    Download,
    Update,
    Upload,
    Delete,
}

/// <summary>The work that a request asks of the database.</summary>
/// <param name="Context">Valid only while the request is being answered.</param>
/// <param name="Operation">What kind of work it is.</param>
/// <param name="Text">The query or update, or the graph that the Graph Store protocol names.</param>
/// <param name="Parameters">May shorten the timeout.</param>
internal readonly record struct Job(HttpContext Context, Operation Operation, string Text, ProtocolParameters Parameters)
{
    public bool IsWrite => Operation is Operation.Update or Operation.Upload or Operation.Delete;

    public static string NameOf(Operation operation) => operation.ToString().ToLowerInvariant();
}

/// <summary>A job from its start to its end, as other requests may see it.</summary>
internal sealed class RunningJob(long id, Job job, Deadline deadline)
{
    private readonly long start = Stopwatch.GetTimestamp();
    private volatile bool wasCancelled;

    public long Id { get; } = id;

    public Operation Operation { get; } = job.Operation;

    public string Text { get; } = job.Text;

    public IPAddress? Client { get; } = job.Context.Connection.RemoteIpAddress;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(start);

    public bool WasCancelled => wasCancelled;

    public void Cancel()
    {
        wasCancelled = true;
        try
        {
            deadline.GiveUp();
        }
        catch (ObjectDisposedException)
        {
            // It has just ended by itself.
        }
    }
}
