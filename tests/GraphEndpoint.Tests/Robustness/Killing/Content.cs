namespace GraphEndpoint.Tests.Robustness.Killing;

/// <summary>What one write puts in one graph. The triples follow from these numbers, so nothing else has to be remembered.</summary>
/// <param name="Graph">The graph's IRI, or empty for the default graph.</param>
/// <param name="Version">Tells the writes to a graph apart.</param>
/// <param name="Size">The number of triples.</param>
internal readonly record struct Content(string Graph, int Version, int Size)
{
    public string Text() => string.Join('\n', Triples());

    /// <summary>Some triples are in every version, some have a new term, and the rest are spread over terms that exist.</summary>
    public IEnumerable<string> Triples()
    {
        for (var index = 0; index < Size; index++)
        {
            var value = (index % 4) switch
            {
                0 => $"\"{Graph} {Version} {index}\"",
                1 => $"<urn:o:{index}>",
                _ => $"<urn:o:{(Version * 1009) + (index % 1009)}>",
            };
            yield return $"<urn:s:{index / 5}> <urn:p:{index % 5}> {value} .";
        }
    }

    public bool Matches(ILookup<string, string> triplesByGraph) =>
        triplesByGraph[Graph].Count() == Size && triplesByGraph[Graph].ToHashSet().SetEquals(Triples());
}
