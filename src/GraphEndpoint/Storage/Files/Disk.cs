using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Storage.Files;

/// <summary>Every operation that changes a database's files, so that tests can watch them and make them fail.</summary>
internal class Disk
{
    public static Disk Real { get; } = new();

    public virtual SafeFileHandle Open(string path, FileMode mode) =>
        File.OpenHandle(path, mode, FileAccess.ReadWrite, FileShare.Read | FileShare.Delete);

    public virtual void Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, long offset) => RandomAccess.Write(file, bytes, offset);

    public virtual void Truncate(SafeFileHandle file, long length) => RandomAccess.SetLength(file, length);

    public virtual void Flush(SafeFileHandle file) => SystemCalls.FlushFile(file);

    public virtual void FlushFolder(string path) => SystemCalls.FlushFolder(path);

    public virtual void Rename(string path, string newPath) => File.Move(path, newPath, overwrite: true);

    public virtual void Delete(string path) => File.Delete(path);
}
