using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Storage.Files;

/// <summary>What we need of the operating system that the framework does not offer.</summary>
internal static unsafe partial class SystemCalls
{
    private const int ReadOnly = 0;
    private const int Interrupted = 4;
    private const int NotSupported = 22;
    private const int DoNotNeed = 4;
    private const int HugePages = 14;
    private const long WorthHugePages = 8 << 20;

    /// <summary>Makes a file's content and length durable, but not its times, which would cost another write.</summary>
    public static void FlushFile(SafeFileHandle file) => Flush(file, isFolder: false);

    /// <summary>Makes the names in a folder durable. Windows has no such call, and journals them by itself.</summary>
    public static void FlushFolder(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var descriptor = Open(folder, ReadOnly);
        if (descriptor < 0)
        {
            throw new IOException($"{folder}: {Marshal.GetLastPInvokeErrorMessage()}");
        }

        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        Flush(handle, isFolder: true);
    }

    /// <summary>Takes mapped pages out of the process's resident memory. They come back when touched.</summary>
    public static void Evict(byte* start, long length)
    {
        if (OperatingSystem.IsLinux())
        {
            _ = Advise(start, (nuint)length, DoNotNeed);
        }
    }

    /// <summary>Makes random access to a large allocation cheaper, where the system allows.</summary>
    public static void PreferHugePages(byte* start, long length)
    {
        if (length >= WorthHugePages && OperatingSystem.IsLinux())
        {
            var intoPage = (long)start % Environment.SystemPageSize;
            _ = Advise(start - intoPage, (nuint)(length + intoPage), HugePages);
        }
    }

    private static void Flush(SafeFileHandle handle, bool isFolder)
    {
        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(handle);
            return;
        }

        while ((isFolder ? SyncAll(handle) : SyncData(handle)) < 0)
        {
            // Some file systems cannot flush a folder, and need not.
            var error = Marshal.GetLastPInvokeError();
            if (isFolder && error == NotSupported)
            {
                return;
            }

            if (error != Interrupted)
            {
                throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int SyncAll(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "fdatasync", SetLastError = true)]
    private static partial int SyncData(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(byte* start, nuint length, int advice);
}
