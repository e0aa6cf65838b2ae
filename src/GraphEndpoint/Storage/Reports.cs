namespace GraphEndpoint.Storage;

/// <summary>What a store has done since it was opened, and how its log stands.</summary>
/// <param name="Commits">Transactions that changed something.</param>
/// <param name="Flushes">Times that commits were made durable; concurrent ones share a flush.</param>
/// <param name="Merges">Background merges that were completed.</param>
/// <param name="UnmergedChanges">Statements that the log inserts or deletes.</param>
/// <param name="LogBytes">The length of the log up to the end of its last record.</param>
/// <param name="IsMerging">Whether a merge is running.</param>
/// <param name="LastMergeError">Why the last merge failed; null if it did not.</param>
internal sealed record StoreActivity(
    long Commits, long Flushes, long Merges, long UnmergedChanges, long LogBytes, bool IsMerging, string? LastMergeError);

/// <summary>What a check went through and found sound.</summary>
/// <param name="Files">The files of the database, manifest and log included.</param>
/// <param name="Bytes">Their size.</param>
/// <param name="Statements">All that the database holds.</param>
/// <param name="Terms">The terms in its dictionary.</param>
/// <param name="UnmergedChanges">Statements that the log inserts or deletes.</param>
internal sealed record CheckReport(int Files, long Bytes, long Statements, long Terms, long UnmergedChanges);
