using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.History;

namespace GraphEndpoint.Storage;

internal sealed record StoreOptions
{
    private const long BytesPerChange = 256;
    private const long LargestRecord = 32 << 20;

    /// <summary>The unmerged changes at which a merge starts, if that should not follow the size of the database.</summary>
    public long? MergeThreshold { get; init; }

    /// <summary>The bytes that a merge, or a change that is too large for the log, may use for sorting.</summary>
    public long MemoryLimit { get; init; } = 256 << 20;

    public Disk Disk { get; init; } = Disk.Real;

    /// <summary>Gives versions their times.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public HistoryLimits History { get; init; } = new();

    /// <summary>Leaves half of the cores to queries.</summary>
    public LoadOptions Sorting => new() { MemoryLimit = MemoryLimit, Threads = Math.Clamp(Environment.ProcessorCount / 2, 1, 8) };

    /// <summary>A merge rewrites all tables, so a large database waits for more changes, up to what memory and opening can bear.</summary>
    public ChangeVolume MergeLimit(StoreState state)
    {
        var changes = MergeThreshold ?? Math.Clamp(state.Generation.Footer.Count / 50, 10_000, 500_000);
        return new(changes, changes * BytesPerChange);
    }

    /// <summary>The most that one transaction may put into the log.</summary>
    public ChangeVolume CommitLimit(StoreState state)
    {
        var limit = MergeLimit(state);
        return limit with { Bytes = Math.Min(limit.Bytes, LargestRecord) };
    }
}
