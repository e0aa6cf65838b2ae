using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.History;
using GraphEndpoint.Storage.Loading;
using GraphEndpoint.Storage.Log;

namespace GraphEndpoint.Storage.Writing;

/// <summary>One merge: writes the current state as a generation while commits go on, then carries those commits over.</summary>
internal sealed class Merger(
    DatabaseFolder folder, CurrentState current, Journal journal, SemaphoreSlim turn, CancellationToken cancellation)
{
    /// <summary>Writers wait for the last of the carrying over, so most of it is done before: until this little is left.</summary>
    private const int SmallRest = 32 * 1024;
    private const int MostRounds = 8;

    private readonly List<LoadContext> work = [];
    private StoreState carried = null!;
    private StoreState next = null!;
    private LogWriter? log;

    /// <summary>Returns false if something else replaced the manifest meanwhile, which makes the merge useless.</summary>
    public bool Run(StoreOptions options)
    {
        try
        {
            using (var snapshot = current.Acquire())
            {
                carried = snapshot.State;
                next = Build(snapshot, options);
            }

            log = LogWriter.Create(folder, work[0].Files.NameOf(FileKind.Log));
            for (var round = 0; round < MostRounds && current.State.LogEnd.Offset - carried.LogEnd.Offset > SmallRest; round++)
            {
                CarryOver();
            }

            log.Flush();
            return Install();
        }
        finally
        {
            log?.Dispose();
            next?.Generation.Release();
            work.ForEach(context => context.Dispose());
        }
    }

    private StoreState Build(Snapshot snapshot, StoreOptions options)
    {
        var tables = Loader.Build(StartWork(), snapshot, BulkChange.None, Purpose.Merge).State;
        if (!snapshot.HasHistory)
        {
            return tables;
        }

        try
        {
            return new Archiver(snapshot.State, options, StartWork, cancellation).Archive(tables, new(0, 0));
        }
        finally
        {
            tables.Generation.Release();
        }

        LoadContext StartWork()
        {
            work.Add(new(new(folder), options.Sorting, cancellation));
            return work[^1];
        }
    }

    private bool Install()
    {
        turn.Wait(cancellation);
        try
        {
            journal.Queue?.Drain();
            if (!ReferenceEquals(current.State.Manifest, carried.Manifest))
            {
                return false;
            }

            CarryOver();
            (var finished, log) = (log, null);
            journal.Install(next, finished, commitCount: 0);
            return true;
        }
        finally
        {
            turn.Release();
        }
    }

    private void CarryOver()
    {
        var latest = current.State;
        if (!ReferenceEquals(latest.Manifest, carried.Manifest) || latest.LogEnd == carried.LogEnd)
        {
            return;
        }

        try
        {
            using var reader = new LogReader(folder, latest.Manifest.Log!, carried.LogEnd, latest.LogEnd);
            (next, carried) = (LogRecord.Replay(reader, next, log, cancellation), latest);
        }
        catch (FileNotFoundException) when (!ReferenceEquals(current.State.Manifest, carried.Manifest))
        {
            // The log has just been replaced, which the last step will notice.
        }
    }
}
