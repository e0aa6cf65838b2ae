namespace GraphEndpoint.Benchmarks.Xml;

/// <summary>A running engine that holds the document. Disposing it ends its process.</summary>
internal interface IJoinSession : IDisposable
{
    /// <summary>Throws a <see cref="TimeoutException"/> after the limit, and an <see cref="IOException"/> for another failure.</summary>
    Reply Ask(DescendantJoin join, TimeSpan limit);
}

/// <summary>The values of an answer, and the time from sending the query to reading the last of them.</summary>
internal sealed record Reply(TimeSpan Time, IReadOnlyList<string> Values);
