using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Log;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Writing;

/// <summary>Makes states durable, by a record in the log or by a new manifest. Only for the thread whose turn it is to write.</summary>
internal sealed class Journal(DatabaseFolder folder, CurrentState current) : IDisposable
{
    private IDisposable? folderLock;
    private bool isLogInDoubt;

    /// <summary>The state after all commits, including those that wait for their flush.</summary>
    public StoreState Head { get; private set; } = current.State;

    /// <summary>Null while the manifest has no log to append to.</summary>
    public CommitQueue? Queue { get; private set; }

    /// <summary>False after a failed write or flush, which leaves unknown what the disk holds.</summary>
    public bool IsSound => folder.IsSettled && !isLogInDoubt && Queue?.HasFailed != true;

    /// <summary>Becomes the folder's one writer until disposed, and catches up with what others wrote since it was opened.</summary>
    public void Lock()
    {
        if (folderLock is null)
        {
            StorageErrors.Explain(folder.Root, "write to the database", TakeOver);
        }
    }

    /// <summary>Gets ready for a transaction.</summary>
    public void Prepare()
    {
        Lock();
        if (IsSound)
        {
            return;
        }

        // A flush that failed proves nothing by succeeding later, so what was acknowledged is written to new files.
        try
        {
            Queue?.Drain();
            StartLog(current.State);
        }
        catch (StorageException error)
        {
            throw new StorageException($"{folder.Root}: writes are refused until the log can be written anew: {error.Message}", error);
        }
    }

    /// <summary>Commits a transaction. If that leaves a record in the queue, it is durable when the queue says so.</summary>
    public void Commit(Draft draft)
    {
        var (state, record) = draft.Complete();
        if (draft.HasFolded)
        {
            using var files = new WorkFiles(folder);
            var log = record.IsEmpty ? null : LogWriter.Create(folder, files.NameOf(FileKind.Log));
            Install(state, log, commitCount: 1, () => log?.Append(record.Span));
        }
        else if (!record.IsEmpty)
        {
            if (Queue is null)
            {
                StartLog(Head);
            }

            Head = state with { Manifest = Head.Manifest };
            Queue!.Add(record, Head);
        }
    }

    /// <summary>Waits for the queued commits, and throws if they fail.</summary>
    public void Drain()
    {
        Queue?.Drain();
        Queue?.Durable.GetAwaiter().GetResult();
    }

    /// <summary>Replaces the manifest. It takes over the log, which must lead from the generation to the state.</summary>
    public void Install(StoreState state, LogWriter? log, int commitCount, Action? finishLog = null)
    {
        try
        {
            if (commitCount > 0)
            {
                Drain();
            }

            finishLog?.Invoke();
            log?.Flush();
            var manifest = state.Manifest with { NextBlankNodeScope = state.NextBlankNodeScope, Log = log?.Identity };
            folder.Commit(manifest);
            Head = state with { Manifest = manifest, LogEnd = log?.End ?? default, LogLength = log?.Length ?? 0 };
        }
        catch
        {
            log?.Dispose();
            throw;
        }

        Queue?.Dispose();
        (Queue, isLogInDoubt) = (log is null ? null : new(log, current), false);
        current.Publish(Head, commitCount);
    }

    public void Dispose()
    {
        Queue?.Dispose();
        folderLock?.Dispose();
    }

    private void StartLog(StoreState state)
    {
        using var files = new WorkFiles(folder);
        var log = LogWriter.Create(folder, files.NameOf(FileKind.Log));
        Install(state, log, commitCount: 0, () => LogRecord.AppendAll(state, log, CancellationToken.None));
    }

    private void TakeOver()
    {
        var taken = folder.LockForWriting();
        LogReader? reader = null;
        try
        {
            reader = CatchUp();
            (folderLock, isLogInDoubt) = (taken, true);
            folder.Settle();
            folder.RemoveLeftovers();
            isLogInDoubt = reader is not null && !TryContinue(reader);
        }
        finally
        {
            reader?.Dispose();
            if (folderLock is null)
            {
                taken.Dispose();
            }
        }
    }

    /// <summary>Returns a reader at the end of the log, if there is a log.</summary>
    private LogReader? CatchUp()
    {
        if (!folder.ReadManifest().IsSameAs(Head.Manifest))
        {
            Reopen();
        }

        if (Head.Manifest.Log is not { } file)
        {
            return null;
        }

        var reader = new LogReader(folder, file);
        try
        {
            reader.SkipAll();
            if (reader.Position != Head.LogEnd)
            {
                Reopen();
            }

            return reader;
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    private void Reopen()
    {
        Head = StoreState.Open(folder);
        current.Publish(Head, commitCount: 0);
        Head.Generation.Release();
    }

    /// <summary>A log with a torn tail is not mended in place, since other processes may be reading it.</summary>
    private bool TryContinue(LogReader reader)
    {
        if (reader.HasTornTail())
        {
            return false;
        }

        var log = LogWriter.Continue(folder, Head.Manifest.Log!, reader);
        Queue = new(log, current);

        // The last writer may have ended between writing a record and flushing it.
        log.Flush();
        return true;
    }
}
