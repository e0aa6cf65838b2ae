namespace GraphEndpoint.Storage;

/// <summary>What a transaction did. A statement that it removed and then added again counts in both.</summary>
/// <param name="Added">The statements that were absent when they were inserted.</param>
/// <param name="Removed">The statements that were present when they were deleted, or when their graph was cleared.</param>
public sealed record CommitReport(long Added, long Removed);
