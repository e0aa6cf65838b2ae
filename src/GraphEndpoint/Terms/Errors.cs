namespace GraphEndpoint.Terms;

/// <summary>A failure that is no bug of ours: its message is for the user, and names the cause and the place.</summary>
internal class GraphEndpointException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>Data or a query that breaks its grammar.</summary>
/// <param name="reason">What is wrong, such as "expected '.', found ';'".</param>
/// <param name="sourceName">The file, or a word such as "query".</param>
/// <param name="line">Counted from 1.</param>
/// <param name="column">Counted from 1, in characters.</param>
/// <param name="excerpt">The offending line above a line with a caret, if the text is at hand.</param>
internal sealed class SyntaxException(string reason, string sourceName, long line, long column, string? excerpt = null)
    : GraphEndpointException($"{sourceName}:{line}:{column}: {reason}{(excerpt is null ? "" : "\n" + excerpt)}")
{
    public string Reason { get; } = reason;

    public string SourceName { get; } = sourceName;

    public long Line { get; } = line;

    public long Column { get; } = column;

    public string? Excerpt { get; } = excerpt;
}

/// <summary>A well-formed query that cannot be answered, such as one that calls a service.</summary>
internal sealed class QueryException(string message, Exception? cause = null) : GraphEndpointException(message, cause);

/// <summary>A database folder that is missing, locked, damaged or of a newer format.</summary>
internal sealed class StorageException(string message, Exception? cause = null) : GraphEndpointException(message, cause);
