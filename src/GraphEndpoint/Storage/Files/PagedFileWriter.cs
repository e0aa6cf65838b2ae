using System.Runtime.InteropServices;

namespace GraphEndpoint.Storage.Files;

/// <summary>Writes what <see cref="MappedFile"/> reads: the content, then a checksum for each page. Thread-safe.</summary>
internal sealed class PagedFileWriter(DatabaseFolder folder, string name) : IDisposable
{
    private readonly WritableFile file = folder.OpenToWrite(name);
    private readonly byte[] page = GC.AllocateUninitializedArray<byte>(MappedFile.PageSize);
    private readonly List<ulong> checksums = [];
    private readonly Lock @lock = new();
    private int used;
    private long length;

    /// <summary>Appends items in one piece, and returns the offset of the first.</summary>
    public long Append<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(items);
        lock (@lock)
        {
            var offset = length;
            length += bytes.Length;
            while (!bytes.IsEmpty)
            {
                var count = Math.Min(bytes.Length, page.Length - used);
                bytes[..count].CopyTo(page.AsSpan(used));
                bytes = bytes[count..];
                used += count;
                if (used == page.Length)
                {
                    WritePage();
                }
            }

            return offset;
        }
    }

    /// <summary>Ends the file with the footer and the checksums, and closes it.</summary>
    public StoredFile Finish<TFooter>(TFooter footer, bool durable)
        where TFooter : unmanaged
    {
        Append([footer]);
        if (used > 0)
        {
            WritePage();
        }

        file.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(checksums)), length);
        if (durable)
        {
            file.Flush();
        }

        file.Dispose();
        return new(name, length);
    }

    public void Dispose() => file.Dispose();

    private void WritePage()
    {
        var content = page.AsSpan(0, used);
        file.Write(content, (long)checksums.Count * MappedFile.PageSize);
        checksums.Add(MappedFile.Checksum(content, checksums.Count));
        used = 0;
    }
}
