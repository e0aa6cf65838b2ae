using System.Buffers;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Terms;
using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Formats;

/// <summary>All that a stream held: in memory if that is little, otherwise in a temporary file.</summary>
internal sealed class ReceivedBytes : IDisposable
{
    private const int MostInMemory = 1 << 20;
    private const int BlockSize = 1 << 16;

    private readonly MemoryStream memory = new();
    private FileStream? file;

    private ReceivedBytes()
    {
    }

    public long Length { get; private set; }

    /// <exception cref="TooLargeException">The stream goes on past the limit.</exception>
    public static async Task<ReceivedBytes> FromAsync(Stream input, SizeLimit limit, CancellationToken cancellation)
    {
        var received = new ReceivedBytes();
        var block = ArrayPool<byte>.Shared.Rent(BlockSize);
        try
        {
            while (await input.ReadAsync(block, cancellation).ConfigureAwait(false) is > 0 and var count)
            {
                limit.Check(received.Length + count);
                received.Append(block.AsSpan(0, count));
            }

            return received;
        }
        catch
        {
            received.Dispose();
            throw;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(block);
        }
    }

    /// <summary>Reads the bytes from their start. Disposing the stream keeps them.</summary>
    public Stream Open() => file is null
        ? new MemoryStream(memory.GetBuffer(), 0, (int)Length, writable: false)
        : new FileReader(file.SafeFileHandle);

    /// <summary>The bytes as one stream, which takes them over.</summary>
    public Stream HandOver()
    {
        file?.Position = 0;
        return file ?? Open();
    }

    public void Dispose() => file?.Dispose();

    private static FileStream CreateFile()
    {
        // The file is private to this user. Where it can lose its name at once, not even a crash leaves it behind.
        var path = Path.GetTempFileName();
        var whenClosed = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, whenClosed);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return file;
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (file is null && Length + bytes.Length > MostInMemory)
            {
                file = CreateFile();
                memory.WriteTo(file);
            }

            (file ?? (Stream)memory).Write(bytes);
            Length += bytes.Length;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException($"{Path.GetTempPath()}: cannot write a temporary file: {error.Message}", error);
        }
    }

    private sealed class FileReader(SafeFileHandle file) : ForwardStream
    {
        private long offset;

        public override int Read(Span<byte> buffer)
        {
            var count = RandomAccess.Read(file, buffer, offset);
            offset += count;
            return count;
        }
    }
}
