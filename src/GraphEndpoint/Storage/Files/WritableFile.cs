using GraphEndpoint.Terms;
using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Storage.Files;

/// <summary>An open file of a database. Its failures name it, and cannot be taken for those of the data being read.</summary>
internal sealed class WritableFile : IDisposable
{
    private readonly DatabaseFolder folder;
    private readonly SafeFileHandle handle;

    public WritableFile(DatabaseFolder folder, string name, FileMode mode = FileMode.CreateNew)
    {
        (this.folder, Name) = (folder, name);
        handle = StorageErrors.Explain(Path, "write the file", () => folder.Disk.Open(Path, mode));
    }

    public string Name { get; }

    private string Path => folder.PathOf(Name);

    public void Write(ReadOnlySpan<byte> bytes, long offset)
    {
        try
        {
            folder.Disk.Write(handle, bytes, offset);
        }
        catch (Exception error) when (StorageErrors.IsOfSystem(error) || error is ArgumentOutOfRangeException)
        {
            // The latter is how the framework reports a limit on the size of files.
            throw new StorageException($"{Path}: cannot write the file: {error.Message}", error);
        }
    }

    /// <summary>Reads at least one byte.</summary>
    public int Read(Span<byte> bytes, long offset)
    {
        try
        {
            return RandomAccess.Read(handle, bytes, offset) is > 0 and var count ? count : throw new EndOfStreamException();
        }
        catch (IOException error)
        {
            throw new StorageException($"{Path}: cannot read the file: {error.Message}", error);
        }
    }

    public void Truncate(long length) => StorageErrors.Explain(Path, "shorten the file", () => folder.Disk.Truncate(handle, length));

    /// <summary>If this fails, what was written since the last flush may be lost, whatever a later flush says.</summary>
    public void Flush()
    {
        if (folder.IsDurable)
        {
            StorageErrors.Explain(Path, "flush the file", () => folder.Disk.Flush(handle));
        }
    }

    public void Dispose() => handle.Dispose();
}
