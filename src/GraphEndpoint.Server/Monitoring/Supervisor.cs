using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server.Monitoring;

/// <summary>Runs jobs: so many at once, each within its time, and where they can be seen and cancelled.</summary>
internal sealed class Supervisor(SparqlEndpointOptions options, Durations durations, EndpointLog log)
{
    private readonly Lock listing = new();
    private readonly Dictionary<long, RunningJob> running = [];
    private long lastId;

    public Places Reads { get; } = new(options.MaxConcurrentQueries, options.MaxWait);

    /// <summary>Apart from the reads, which must not wait because writers are waiting for each other.</summary>
    public Places Writes { get; } = new(options.MaxConcurrentQueries, options.MaxWait);

    /// <summary>Oldest first.</summary>
    public List<RunningJob> List()
    {
        lock (listing)
        {
            return [.. running.Values.OrderBy(job => job.Id)];
        }
    }

    /// <exception cref="BadHttpRequestException">The job found no place, reached its timeout or was cancelled from outside.</exception>
    public async Task RunAsync(Job job, Func<CancellationToken, Task> work)
    {
        var asked = job.Parameters.One("timeout") is { Length: > 0 } duration ? OptionValues.ParseTimeout(duration) : null;
        var timeout = options.Timeout is null || asked < options.Timeout ? asked : options.Timeout;
        var places = job.IsWrite ? Writes : Reads;
        await places.TakeAsync(job.Context);

        using var deadline = new Deadline(timeout, job.Context.RequestAborted);
        var entry = Begin(job, deadline);
        try
        {
            await work(deadline.Token);
        }
        catch (OperationCanceledException) when (entry.WasCancelled)
        {
            throw Stopped(job, $"cancelled by DELETE /queries/{entry.Id}");
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            var source = timeout == options.Timeout ? "--timeout" : "the parameter 'timeout'";
            throw Stopped(job, FormattableString.Invariant($"stopped at its timeout of {timeout?.TotalSeconds:0.###}s, set by {source}"));
        }
        finally
        {
            places.Release();
            End(entry);
        }
    }

    private static BadHttpRequestException Stopped(Job job, string how) => new(
        $"the {Job.NameOf(job.Operation)} was {how}{(job.IsWrite ? "; nothing was changed" : "")}",
        StatusCodes.Status503ServiceUnavailable);

    private RunningJob Begin(Job job, Deadline deadline)
    {
        var entry = new RunningJob(Interlocked.Increment(ref lastId), job, deadline);
        lock (listing)
        {
            running.Add(entry.Id, entry);
        }

        return entry;
    }

    private void End(RunningJob entry)
    {
        lock (listing)
        {
            running.Remove(entry.Id);
        }

        var elapsed = entry.Elapsed;
        durations.Add(entry.Operation, elapsed);
        if (elapsed >= options.SlowQueryThreshold)
        {
            log.Slow(entry, elapsed);
        }
    }
}
