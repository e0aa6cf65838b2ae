using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Files;

/// <summary>The folder of a database: its manifest, its writer's lock, and the removal of files it no longer needs.</summary>
/// <param name="root">The full path.</param>
/// <param name="isDurable">False if the database ends with the process, so that nothing need be flushed.</param>
internal sealed class DatabaseFolder(string root, bool isDurable)
{
    private const string ManifestName = "manifest";
    private const string NextManifestName = "manifest.next";
    private const string LockName = "lock";

    public string Root { get; } = root;

    public bool IsDurable { get; } = isDurable;

    private bool HasManifest => File.Exists(PathOf(ManifestName));

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Starts an empty database, unless there is one.</summary>
    public void EnsureCreated()
    {
        if (HasManifest)
        {
            return;
        }

        var stranger = Directory.CreateDirectory(Root).EnumerateFileSystemInfos()
            .FirstOrDefault(entry => entry.Name is not (LockName or NextManifestName or "lost+found"));
        if (stranger is not null && !HasManifest)
        {
            throw new StorageException(
                $"{Root}: the folder has no database manifest, but holds other things, such as '{stranger.Name}'; "
                + "a new database needs an empty folder");
        }

        using var writer = LockForWriting();
        if (!HasManifest)
        {
            Commit(Manifest.Empty);
            Flush(Path.GetDirectoryName(Root) ?? Root);
        }
    }

    public Manifest ReadManifest()
    {
        if (!HasManifest)
        {
            var reason = Directory.Exists(Root) ? "the folder has no manifest" : "no such folder";
            throw new StorageException($"{Root}: there is no database here: {reason}");
        }

        var path = PathOf(ManifestName);
        using var reader = new StreamReader(
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete));
        return Manifest.Parse(reader.ReadToEnd(), path);
    }

    /// <summary>Replaces the manifest in one step. The files that it names must have been flushed.</summary>
    public void Commit(Manifest manifest)
    {
        using (var stream = new FileStream(PathOf(NextManifestName), FileMode.Create, FileAccess.Write, FileShare.Read))
        {
            stream.Write(Encoding.UTF8.GetBytes(manifest.ToText()));
            stream.Flush(flushToDisk: IsDurable);
        }

        // The new files' names must be on disk before a manifest that refers to them can be.
        Flush(Root);
        File.Move(PathOf(NextManifestName), PathOf(ManifestName), overwrite: true);
        Flush(Root);
    }

    /// <summary>Keeps other writers out until the result is disposed or the process ends.</summary>
    public IDisposable LockForWriting()
    {
        try
        {
            return File.OpenHandle(PathOf(LockName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (IsSharingViolation(error))
        {
            throw new StorageException($"{Root}: another writer is using the database; try again when it has finished", error);
        }
    }

    /// <summary>Removes our files that the manifest does not name. Only the holder of the lock may call this.</summary>
    public void RemoveLeftovers()
    {
        var needed = ReadManifest().Files.Select(file => file.Name).ToHashSet();
        var leftovers = new DirectoryInfo(Root).EnumerateFiles()
            .Where(file => file.Name == NextManifestName || StoredFile.KindOf(file.Name) is not null)
            .Where(file => !needed.Contains(file.Name))
            .ToList();
        if (leftovers.Count > 0)
        {
            // If a commit broke off after its rename, a power cut could still bring back the manifest that needs these files.
            Flush(Root);
            leftovers.ForEach(file => TryDelete(file.Delete));
        }
    }

    public void Delete() => TryDelete(() => Directory.Delete(Root, recursive: true));

    /// <summary>EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.</summary>
    private static bool IsSharingViolation(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    private static void TryDelete(Action delete)
    {
        try
        {
            delete();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Windows will not delete a file that a reader has mapped. It does no harm, and the next writer tries again.
        }
    }

    private void Flush(string folder)
    {
        if (IsDurable)
        {
            SystemCalls.FlushFolder(folder);
        }
    }
}
