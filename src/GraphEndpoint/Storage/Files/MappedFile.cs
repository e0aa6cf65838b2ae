using System.IO.Hashing;
using System.IO.MemoryMappedFiles;
using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Files;

/// <summary>An immutable file in memory. Each page is checked against its checksum when it is first asked for.</summary>
internal sealed unsafe class MappedFile : IDisposable
{
    public const int PageSize = 1 << PageBits;
    private const int PageBits = 16;

    private readonly string path;
    private readonly long length;
    private readonly IDisposable owner;
    private readonly byte* start;
    private readonly bool[] verified;
    private volatile bool disposed;

    public MappedFile(string folder, StoredFile file)
    {
        path = Path.Combine(folder, file.Name);
        (Stored, length) = (file, file.ContentLength);
        using var stream =
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
        if (stream.Length != file.SizeOnDisk)
        {
            throw Damaged($"it has {stream.Length} bytes instead of {file.SizeOnDisk}");
        }

        using var map = MemoryMappedFile.CreateFromFile(
            stream, mapName: null, capacity: 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        var view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
        start = (byte*)view.SafeMemoryMappedViewHandle.DangerousGetHandle();
        (owner, verified) = (view, new bool[PageCount(length)]);
    }

    public MappedFile(string path, StoredFile file, MemoryFile content)
    {
        (this.path, Stored, length) = (path, file, file.ContentLength);
        (owner, verified) = (content, new bool[PageCount(length)]);
        start = content.Start;
    }

    public StoredFile Stored { get; }

    /// <summary>What follows the content.</summary>
    public ReadOnlySpan<byte> Checksums => new(start + length, checked((int)(Stored.SizeOnDisk - length)));

    public static long PageCount(long contentLength) => (contentLength + PageSize - 1) >> PageBits;

    /// <summary>The page number is hashed too, so that a page written to the wrong place is noticed.</summary>
    public static ulong Checksum(ReadOnlySpan<byte> content, long page) => XxHash3.HashToUInt64(content, page);

    /// <summary>The address of a range, which is sound and stays valid until the file is disposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte* Read(long offset, long length)
    {
        var page = offset >> PageBits;
        if (!verified[page] || (offset + length - 1) >> PageBits != page)
        {
            Verify(offset, length);
        }

        return start + offset;
    }

    /// <summary>An address whose content has not been checked, and so may serve only as a hint.</summary>
    public byte* AddressOf(long offset)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        return start + offset;
    }

    /// <summary>Like <see cref="Read"/>, for something that is only known to be no longer than a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte* ReadAtMost(long offset, int limit) => Read(offset, Math.Min(limit, length - offset));

    /// <summary>Like <see cref="Read"/>, but checks the pages even if they have been checked before.</summary>
    public ReadOnlySpan<byte> ReadAfresh(long offset, int length)
    {
        Verify(offset, length, isAfresh: true);
        return new(start + offset, length);
    }

    /// <summary>A copy of some records.</summary>
    public T[] ReadArray<T>(long offset, int count)
        where T : unmanaged => count == 0 ? [] : new ReadOnlySpan<T>(Read(offset, (long)count * sizeof(T)), count).ToArray();

    /// <summary>The record at the end of the content, which tells where everything else is.</summary>
    public T ReadFooter<T>()
        where T : unmanaged => Unsafe.ReadUnaligned<T>(Read(length - sizeof(T), sizeof(T)));

    /// <summary>Keeps a pass over a large file from counting as memory in use.</summary>
    public void Evict()
    {
        // Pages without a file behind them would come back empty.
        if (!disposed && owner is not MemoryFile)
        {
            SystemCalls.Evict(start, length);
        }
    }

    public StorageException Damaged(string reason) => StorageErrors.Damaged(path, reason);

    public void Dispose()
    {
        // A cursor that wrongly outlives its snapshot is sent to Verify, which throws, as soon as it moves to another block.
        if (!Interlocked.Exchange(ref disposed, true))
        {
            Array.Clear(verified);
            owner.Dispose();
        }
    }

    private void Verify(long offset, long length, bool isAfresh = false)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        for (var page = offset >> PageBits; page << PageBits < offset + length; page++)
        {
            if (verified[page] && !isAfresh)
            {
                continue;
            }

            var first = page << PageBits;
            var content = new ReadOnlySpan<byte>(start + first, (int)Math.Min(PageSize, this.length - first));
            if (Checksum(content, page) != Unsafe.ReadUnaligned<ulong>(start + this.length + (page * sizeof(ulong))))
            {
                throw Damaged($"bytes {first} to {first + content.Length - 1} do not match their checksum");
            }

            verified[page] = true;
        }
    }
}
