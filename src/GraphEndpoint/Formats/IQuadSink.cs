namespace GraphEndpoint.Formats;

/// <summary>Receives statements from a reader, on one thread at a time.</summary>
internal interface IQuadSink
{
    /// <summary>Takes four <see cref="Terms.TermKey"/>s, valid during the call. The default graph's key is empty.</summary>
    void Add(ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph);
}
