using GraphEndpoint.Storage.Log;

namespace GraphEndpoint.Storage.Writing;

/// <summary>Group commit to one log: all records that arrive during a flush are written, flushed and shown together.</summary>
/// <remarks>A failure fails every commit from then on, since each rests on those before it.</remarks>
internal sealed class CommitQueue(LogWriter log, CurrentState current) : IDisposable
{
    private readonly Lock sync = new();
    private Group? waiting;
    private bool isFlushing;
    private volatile Exception? failure;

    public bool HasFailed => failure is not null;

    /// <summary>Completes when all records so far are durable. For the thread whose turn it is to add.</summary>
    public Task Durable { get; private set; } = Task.CompletedTask;

    /// <summary>Queues a record. The caller must call <see cref="Flush"/> once it has let the next writer in.</summary>
    public void Add(ReadOnlyMemory<byte> record, StoreState state)
    {
        lock (sync)
        {
            waiting ??= new();
            waiting.Commits.Add((record, state));
            Durable = waiting.Done.Task;
        }
    }

    /// <summary>Sees to it that the queued records are flushed. A lone writer does so itself, without changing threads.</summary>
    public void Flush()
    {
        if (Take(isNewcomer: true) is not { } first)
        {
            return;
        }

        Write(first);
        if (Take(isNewcomer: false) is { } next)
        {
            new Thread(() => WriteAllFrom(next)) { IsBackground = true, Name = "log" }.Start();
        }
    }

    /// <summary>Waits until every queued commit has succeeded or failed.</summary>
    public void Drain()
    {
        Flush();
        Task.WaitAny(Durable);
    }

    public void Dispose()
    {
        Drain();
        log.Dispose();
    }

    private Group? Take(bool isNewcomer)
    {
        lock (sync)
        {
            if (isNewcomer && isFlushing)
            {
                return null;
            }

            (var group, waiting) = (waiting, null);
            isFlushing = group is not null;
            return group;
        }
    }

    private void WriteAllFrom(Group first)
    {
        for (var group = first; group is not null; group = Take(isNewcomer: false))
        {
            Write(group);
        }
    }

    private void Write(Group group)
    {
        if (failure is null)
        {
            try
            {
                group.Commits.ForEach(commit => log.Append(commit.Record.Span));
                log.Flush();
                current.Publish(group.Commits[^1].State with { LogEnd = log.End, LogLength = log.Length }, group.Commits.Count);
                group.Done.SetResult();
                return;
            }
            catch (Exception error)
            {
                log.CutBack();
                failure = error;
            }
        }

        group.Done.SetException(failure);
    }

    private sealed class Group
    {
        public List<(ReadOnlyMemory<byte> Record, StoreState State)> Commits { get; } = [];

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
