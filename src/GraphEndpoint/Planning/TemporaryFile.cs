using GraphEndpoint.Terms;
using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Planning;

/// <summary>Where a query puts what its memory cannot hold. The file has no name, so it goes with the process however that ends.</summary>
internal sealed class TemporaryFile : IDisposable
{
    private readonly SafeFileHandle handle;

    public TemporaryFile()
    {
        try
        {
            var path = Path.GetTempFileName();
            handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
            File.Delete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(error);
        }
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(handle, bytes, offset);
        }
        catch (IOException error)
        {
            throw CannotWrite(error);
        }
    }

    /// <summary>What was never written reads as zeros.</summary>
    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty && RandomAccess.Read(handle, bytes, offset) is var read and > 0)
        {
            bytes = bytes[read..];
            offset += read;
        }

        bytes.Clear();
    }

    public void Dispose() => handle.Dispose();

    private static QueryException CannotWrite(Exception cause) =>
        new($"the query outgrew its memory, and cannot write to the temporary folder: {cause.Message}", cause);
}
