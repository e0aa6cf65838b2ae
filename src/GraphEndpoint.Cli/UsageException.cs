namespace GraphEndpoint.Cli;

/// <summary>A command line that makes no sense, whatever the data.</summary>
internal sealed class UsageException(string message) : Exception(message);
