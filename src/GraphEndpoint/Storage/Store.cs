using GraphEndpoint.Formats;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Loading;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>A database on disk. Thread-safe: loads take turns, and readers never wait for them.</summary>
/// <remarks>What another process loads is seen after opening the database again, or after the next load here.</remarks>
internal sealed class Store : IDisposable
{
    private readonly DatabaseFolder folder;
    private readonly Lock writing = new();
    private readonly Lock switching = new();
    private Generation? current;

    private Store(DatabaseFolder folder, Generation current) => (this.folder, this.current) = (folder, current);

    /// <summary>Opens an existing database, and writes nothing.</summary>
    public static Store Open(string folder) => WithClearErrors(folder, "open", () => Open(DurableFolder(folder)));

    public static Store OpenOrCreate(string folder) =>
        WithClearErrors(folder, "open or create", () => Create(DurableFolder(folder)));

    /// <summary>Creates a database that is deleted when it is disposed.</summary>
    public static Store CreateTemporary() => WithClearErrors(
        Path.GetTempPath(),
        "create",
        () => Create(new(Directory.CreateTempSubdirectory("graph-endpoint-").FullName, isDurable: false)));

    /// <summary>The current state. It stays readable until it is disposed, whatever happens to the store.</summary>
    public Snapshot Acquire()
    {
        lock (switching)
        {
            ObjectDisposedException.ThrowIf(current is null, this);
            return new(current);
        }
    }

    /// <summary>Adds the statements of all sources, or, if it fails or is cancelled, of none.</summary>
    public LoadReport Load(
        IReadOnlyList<RdfSource> sources, LoadOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MemoryLimit);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        lock (writing)
        {
            ObjectDisposedException.ThrowIf(current is null, this);
            return WithClearErrors(folder.Root, "load into", () => LoadAndCommit(sources, options, cancellation));
        }
    }

    /// <summary>Waits for a running load.</summary>
    public void Dispose()
    {
        lock (writing)
        {
            if (current is not null)
            {
                SwitchTo(null);
                if (!folder.IsDurable)
                {
                    folder.Delete();
                }
            }
        }
    }

    private static DatabaseFolder DurableFolder(string folder) => string.IsNullOrEmpty(folder)
        ? throw new StorageException("the name of the database folder is empty")
        : new(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)), isDurable: true);

    private static Store Open(DatabaseFolder folder) => new(folder, Generation.OpenLatest(folder));

    private static Store Create(DatabaseFolder folder)
    {
        folder.EnsureCreated();
        return Open(folder);
    }

    private static T WithClearErrors<T>(string folder, string verb, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException($"{folder}: cannot {verb} the database: {error.Message}", error);
        }
    }

    private LoadReport LoadAndCommit(IReadOnlyList<RdfSource> sources, LoadOptions options, CancellationToken cancellation)
    {
        using var writer = folder.LockForWriting();
        if (folder.ReadManifest().Generation != current!.Manifest.Generation)
        {
            SwitchTo(Generation.OpenLatest(folder));
        }

        folder.RemoveLeftovers();
        try
        {
            var (manifest, report) = Loader.Load(new(folder, current, options, cancellation), sources);
            cancellation.ThrowIfCancellationRequested();
            folder.Commit(manifest);
            SwitchTo(new(folder.Root, manifest));
            return report;
        }
        finally
        {
            folder.RemoveLeftovers();
        }
    }

    private void SwitchTo(Generation? next)
    {
        Generation? previous;
        lock (switching)
        {
            (previous, current) = (current, next);
        }

        previous?.Release();
    }
}
