using System.Runtime.InteropServices;

namespace GraphEndpoint.Storage.Files;

/// <summary>Writes what <see cref="MappedFile"/> reads: the content, then a checksum for each page. Thread-safe.</summary>
internal sealed class PagedFileWriter(string folder, string name) : IDisposable
{
    private readonly FileStream _stream =
        new(Path.Combine(folder, name), FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);

    private readonly byte[] _page = GC.AllocateUninitializedArray<byte>(MappedFile.PageSize);
    private readonly List<ulong> _checksums = [];
    private readonly Lock _lock = new();
    private int _used;
    private long _length;

    /// <summary>Appends items in one piece, and returns the offset of the first.</summary>
    public long Append<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(items);
        lock (_lock)
        {
            var offset = _length;
            _length += bytes.Length;
            while (!bytes.IsEmpty)
            {
                var count = Math.Min(bytes.Length, _page.Length - _used);
                bytes[..count].CopyTo(_page.AsSpan(_used));
                bytes = bytes[count..];
                _used += count;
                if (_used == _page.Length)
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
        if (_used > 0)
        {
            WritePage();
        }

        _stream.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_checksums)));
        _stream.Flush(flushToDisk: durable);
        _stream.Dispose();
        return new(name, _length);
    }

    public void Dispose() => _stream.Dispose();

    private void WritePage()
    {
        var content = _page.AsSpan(0, _used);
        _checksums.Add(MappedFile.Checksum(content, _checksums.Count));
        _stream.Write(content);
        _used = 0;
    }
}
