using GraphEndpoint.Storage.Files;
using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Tests.Storage;

internal enum Crash
{
    /// <summary>The process ends, and all that it wrote stays.</summary>
    Kill,

    /// <summary>Only what was flushed stays, of files and of the folder's entries.</summary>
    PowerCut,

    /// <summary>Any of the unflushed sectors and entries stay.</summary>
    PartialPowerCut,

    /// <summary>The folder's entries stay, but only the flushed content of the files.</summary>
    EntriesOnly,
}

internal enum DiskOperation
{
    Open,
    Write,
    Truncate,
    Flush,
    FlushFolder,
    Rename,
    Delete,
}

/// <summary>Works on real files, makes operations fail on demand, and knows what a crash would leave at any moment.</summary>
/// <remarks>As on Linux, what a failed flush should have written can still be read, but no later flush writes it.</remarks>
internal sealed class SimulatedDisk : Disk
{
    private const int SectorSize = 512;

    private readonly Lock sync = new();
    private readonly Dictionary<SafeFileHandle, Content> handles = [];
    private readonly Dictionary<string, Content> entries = [];
    private readonly Dictionary<string, Content> flushedEntries = [];
    private readonly List<(string? Removed, string? Added, Content? Content)> unflushedEntries = [];

    /// <summary>Runs before each operation, with the name of its file. If it returns true, the operation fails.</summary>
    public Func<DiskOperation, string, bool> Fails { get; set; } = (_, _) => false;

    public override SafeFileHandle Open(string path, FileMode mode)
    {
        FailIfWanted(DiskOperation.Open, path);
        lock (sync)
        {
            var file = base.Open(path, mode);
            if (!entries.TryGetValue(path, out var content))
            {
                entries[path] = content = new(path);
                unflushedEntries.Add((null, path, content));
            }
            else if (mode == FileMode.Create)
            {
                content.Unflushed.Add((0, null));
                content.Current = [];
            }

            handles[file] = content;
            return file;
        }
    }

    /// <summary>A write that fails writes half of its bytes.</summary>
    public override void Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, long offset)
    {
        var content = ContentOf(file);
        var fails = Fails(DiskOperation.Write, Path.GetFileName(content.Path));
        bytes = fails ? bytes[..(bytes.Length / 2)] : bytes;
        lock (sync)
        {
            base.Write(file, bytes, offset);
            content.Current = Apply([.. content.Current], ((int)offset, bytes.ToArray()));
            for (int start = 0, count; start < bytes.Length; start += count)
            {
                count = Math.Min(bytes.Length - start, SectorSize - ((int)(offset + start) % SectorSize));
                content.Unflushed.Add(((int)offset + start, bytes.Slice(start, count).ToArray()));
            }
        }

        FailIf(fails);
    }

    public override void Truncate(SafeFileHandle file, long length)
    {
        var content = ContentOf(file);
        FailIfWanted(DiskOperation.Truncate, content.Path);
        lock (sync)
        {
            base.Truncate(file, length);
            content.Current = Apply([.. content.Current], ((int)length, null));
            content.Unflushed.Add(((int)length, null));
        }
    }

    public override void Flush(SafeFileHandle file)
    {
        var content = ContentOf(file);
        var fails = Fails(DiskOperation.Flush, Path.GetFileName(content.Path));
        lock (sync)
        {
            content.Flushed = fails ? content.Flushed : content.FlushedWith(() => true);
            content.Unflushed.Clear();
        }

        FailIf(fails);
    }

    public override void FlushFolder(string path)
    {
        var fails = Fails(DiskOperation.FlushFolder, Path.GetFileName(path));
        lock (sync)
        {
            foreach (var change in unflushedEntries.Where(change => Path.GetDirectoryName(change.Added ?? change.Removed) == path).ToList())
            {
                unflushedEntries.Remove(change);
                Apply(fails ? [] : flushedEntries, change);
            }
        }

        FailIf(fails);
    }

    public override void Rename(string path, string newPath)
    {
        FailIfWanted(DiskOperation.Rename, path);
        lock (sync)
        {
            base.Rename(path, newPath);
            unflushedEntries.Add((path, newPath, entries[path]));
            Apply(entries, unflushedEntries[^1]);
        }
    }

    public override void Delete(string path)
    {
        FailIfWanted(DiskOperation.Delete, path);
        lock (sync)
        {
            base.Delete(path);
            unflushedEntries.Add((path, null, null));
            entries.Remove(path);
        }
    }

    /// <summary>The names and bytes of the files that a crash would now leave in a folder.</summary>
    public Dictionary<string, byte[]> After(Crash crash, string folder, Random random)
    {
        lock (sync)
        {
            var left = new Dictionary<string, Content>(crash is Crash.Kill or Crash.EntriesOnly ? entries : flushedEntries);
            unflushedEntries.Where(_ => Stays()).ToList().ForEach(change => Apply(left, change));
            return left.Where(entry => Path.GetDirectoryName(entry.Key) == folder).ToDictionary(
                entry => Path.GetFileName(entry.Key), entry => crash == Crash.Kill ? entry.Value.Current : entry.Value.FlushedWith(Stays));
        }

        bool Stays() => crash == Crash.PartialPowerCut && random.Next(3) > 0;
    }

    private static void FailIf(bool fails)
    {
        if (fails)
        {
            throw new IOException("No space left on device");
        }
    }

    private static void Apply(Dictionary<string, Content> entries, (string? Removed, string? Added, Content? Content) change)
    {
        entries.Remove(change.Removed ?? "");
        if (change.Added is not null)
        {
            entries[change.Added] = change.Content!;
        }
    }

    /// <summary>Writes bytes at an offset or, without any, cuts the file off there.</summary>
    private static byte[] Apply(byte[] file, (int Offset, byte[]? Bytes) change)
    {
        Array.Resize(ref file, change.Bytes is null ? change.Offset : Math.Max(file.Length, change.Offset + change.Bytes.Length));
        change.Bytes?.CopyTo(file, change.Offset);
        return file;
    }

    private void FailIfWanted(DiskOperation operation, string path) => FailIf(Fails(operation, Path.GetFileName(path)));

    private Content ContentOf(SafeFileHandle file)
    {
        lock (sync)
        {
            return handles[file];
        }
    }

    private sealed class Content(string path)
    {
        public string Path => path;

        public byte[] Current { get; set; } = [];

        public byte[] Flushed { get; set; } = [];

        public List<(int Offset, byte[]? Bytes)> Unflushed { get; } = [];

        public byte[] FlushedWith(Func<bool> stays) => Unflushed.Where(_ => stays()).Aggregate(Flushed.ToArray(), Apply);
    }
}
