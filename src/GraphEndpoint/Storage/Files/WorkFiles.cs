namespace GraphEndpoint.Storage.Files;

/// <summary>Names the files of one piece of work. Disposing it removes all files that the manifest does not name by then.</summary>
/// <remarks>Work that never asks for a name costs nothing.</remarks>
internal sealed class WorkFiles(DatabaseFolder folder) : IDisposable
{
    private readonly Lock reserving = new();
    private long? number;

    public DatabaseFolder Folder => folder;

    public string NameOf(FileKind kind)
    {
        lock (reserving)
        {
            return StoredFile.NameOf(number ??= folder.Reserve(), kind);
        }
    }

    public void Dispose()
    {
        if (number is { } reserved)
        {
            number = null;
            folder.Release(reserved);
        }
    }
}
