using System.Collections.Concurrent;
using GraphEndpoint.Storage.Files;
using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Tests.Storage;

/// <summary>Spares tests the wait for the real disk.</summary>
internal sealed class UnflushedDisk : Disk
{
    private readonly ConcurrentDictionary<SafeFileHandle, string> names = new();

    /// <summary>Runs in place of the flush of a file, with the name of that file.</summary>
    public Action<string>? OnFlush { get; set; }

    public override SafeFileHandle Open(string path, FileMode mode)
    {
        var file = base.Open(path, mode);
        names[file] = Path.GetFileName(path);
        return file;
    }

    public override void Flush(SafeFileHandle file) => OnFlush?.Invoke(names[file]);

    public override void FlushFolder(string path)
    {
    }
}
