using GraphEndpoint.Terms;
using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Storage.Files;

/// <summary>An open file on disk. Its failures name it, and cannot be taken for those of the data being read.</summary>
internal sealed class DiskFile : WritableFile
{
    private readonly DatabaseFolder folder;
    private readonly SafeFileHandle handle;

    public DiskFile(DatabaseFolder folder, string name, FileMode mode)
        : base(name)
    {
        this.folder = folder;
        handle = StorageErrors.Explain(Path, "write the file", () => folder.Disk.Open(Path, mode));
    }

    private string Path => folder.PathOf(Name);

    public override void Write(ReadOnlySpan<byte> bytes, long offset)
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

    public override int Read(Span<byte> bytes, long offset)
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

    public override void Truncate(long length) =>
        StorageErrors.Explain(Path, "shorten the file", () => folder.Disk.Truncate(handle, length));

    public override void Flush()
    {
        if (folder.IsDurable)
        {
            StorageErrors.Explain(Path, "flush the file", () => folder.Disk.Flush(handle));
        }
    }

    public override void Dispose() => handle.Dispose();
}
