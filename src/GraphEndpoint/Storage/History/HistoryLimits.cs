namespace GraphEndpoint.Storage.History;

/// <summary>When an epoch is sealed. A copy of the tables is kept only for a number of changes in proportion to them.</summary>
internal sealed record HistoryLimits
{
    private const long StatementsPerChange = 16;

    /// <summary>Bounds the memory for writing an epoch, and for reading one of its versions.</summary>
    private const long MostChanges = 1_000_000;

    public int NodeCapacity { get; init; } = 64;

    /// <summary>A fold with no more changes than this never seals an epoch by itself.</summary>
    public long SmallFold { get; init; } = 2_000;

    /// <summary>An epoch with no more changes than this is never sealed for its length.</summary>
    public long SmallEpoch { get; init; } = 100_000;

    public long MostChangesInFold(long statements) => Math.Clamp(statements / StatementsPerChange, SmallFold, MostChanges);

    public long MostChangesInEpoch(long statements) => Math.Clamp(statements / StatementsPerChange, SmallEpoch, MostChanges);
}
