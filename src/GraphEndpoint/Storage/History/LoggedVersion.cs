using GraphEndpoint.Storage.Changes;

namespace GraphEndpoint.Storage.History;

/// <summary>A version that so far is only in the log.</summary>
/// <param name="Version">Its number and time.</param>
/// <param name="Changes">In the ids of the states that list it.</param>
/// <param name="ChangesEnd">The changes of all logged versions up to and with this one.</param>
internal sealed record LoggedVersion(DatabaseVersion Version, Change[] Changes, long ChangesEnd);
