using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Loading;

/// <summary>What all phases of a load share: the folder, the budget, the threads, progress and cancellation.</summary>
internal sealed class LoadContext(WorkFiles files, LoadOptions options, CancellationToken cancellation) : IDisposable
{
    /// <summary>Long loops report their progress, and notice cancellation, after so many items.</summary>
    private const int ProgressStep = 1 << 16;

    /// <summary>Less work than this is not worth waking another thread for.</summary>
    private const int SmallWork = 4096;

    private const long RuntimeBytes = 64 << 20;
    private const long SmallestShare = 1024;
    private const long LargestShare = 2L << 30;

    private readonly Lock reporting = new();
    private readonly List<MappedFile> inputs = [];
    private SpoolFile? spool;
    private LoadProgress progress;
    private long nextEviction;

    public DatabaseFolder Folder => files.Folder;

    public WorkFiles Files => files;

    /// <summary>The database that is being added to, once the input has been read.</summary>
    public Generation? Previous { get; set; }

    public LoadOptions Options => options;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The bytes for one thread's terms or statements. The rest of the limit is for buffers and the runtime.</summary>
    public long Share { get; } = Math.Clamp(
        Math.Max(options.MemoryLimit / 4, (options.MemoryLimit - RuntimeBytes) / 3 * 2) / options.Threads,
        SmallestShare,
        LargestShare);

    /// <summary>Made when it is first needed, which a small change never does.</summary>
    public SpoolFile Spool
    {
        get
        {
            lock (reporting)
            {
                return spool ??= new(Folder, files.NameOf(FileKind.Spool));
            }
        }
    }

    public PagedFileWriter CreateFile(FileKind kind) => new(Folder, files.NameOf(kind));

    /// <summary>Maps a file that a phase will read through. The caller disposes it.</summary>
    public MappedFile Map(StoredFile file)
    {
        inputs.Add(StorageErrors.Explain(Folder.PathOf(file.Name), "read the file", () => Folder.Map(file)));
        return inputs[^1];
    }

    public void DeleteSpool()
    {
        spool?.Dispose();
        spool = null;
    }

    /// <summary>Removes the files that no manifest has come to name.</summary>
    public void Dispose()
    {
        DeleteSpool();
        files.Dispose();
    }

    public void Begin(LoadPhase phase, long? total)
    {
        progress = new(phase, 0, total);
        nextEviction = EvictionStep;
        Advance(0);
    }

    /// <summary>Records work done, on any thread, and throws if the load is cancelled.</summary>
    public void Advance(long amount)
    {
        cancellation.ThrowIfCancellationRequested();
        lock (reporting)
        {
            progress = progress with { Done = progress.Done + amount };
            options.Progress?.Report(progress);
            if (progress.Phase != LoadPhase.Reading && progress.Done >= nextEviction)
            {
                nextEviction = progress.Done + EvictionStep;
                inputs.ForEach(input => input.Evict());
                Previous?.Evict();
            }
        }
    }

    /// <summary>Counts work in a loop's own variable, and passes it on now and then. The loop passes on what is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(ref long unreported, long amount = 1)
    {
        unreported += amount;
        if (unreported >= ProgressStep)
        {
            Advance(unreported);
            unreported = 0;
        }
    }

    /// <summary>Works through the items of a phase in order, on all threads, each of which has a state of its own.</summary>
    public void InParallel<TState>(int count, Func<TState> createState, Action<int, TState> work)
    {
        var next = -1;
        ExceptionDispatchInfo? failure = null;
        var threads = (progress.Total ?? progress.Done) < SmallWork ? 1 : Math.Min(count, options.Threads);
        var helpers = Enumerable.Range(0, Math.Max(0, threads - 1))
            .Select(_ => Task.Factory.StartNew(
                Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))
            .ToArray();
        Work();
        Task.WaitAll(helpers, CancellationToken.None);
        failure?.Throw();

        void Work()
        {
            try
            {
                var state = createState();
                for (int index; failure is null && (index = Interlocked.Increment(ref next)) < count;)
                {
                    work(index, state);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }
    }

    /// <summary>Mapped input counts as the process's memory, so it is let go of after this many rows or terms.</summary>
    private long EvictionStep => Math.Max(options.MemoryLimit / 64, ProgressStep);
}
