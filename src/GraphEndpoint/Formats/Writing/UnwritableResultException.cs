using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Writing;

/// <summary>A result that the chosen format cannot express, though another can.</summary>
internal sealed class UnwritableResultException(string message) : GraphEndpointException(message);
