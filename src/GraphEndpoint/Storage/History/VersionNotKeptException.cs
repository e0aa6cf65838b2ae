using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.History;

/// <summary>A version was asked for that is forgotten, yet to come, or of a database without history.</summary>
internal sealed class VersionNotKeptException(string message) : GraphEndpointException(message);
