using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

internal sealed record LoadOptions
{
    /// <summary>The bytes that the load may use. What does not fit is sorted on disk, in the database's folder.</summary>
    public long MemoryLimit { get; init; } = 1L << 30;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// First empties every graph that the load writes to: each source's target, and the graphs named in the data.
    /// </summary>
    public bool Replace { get; init; }

    /// <summary>Called from any thread, but from one at a time.</summary>
    public IProgress<LoadProgress>? Progress { get; init; }
}

/// <summary>The steps of a load, in order.</summary>
internal enum LoadPhase
{
    /// <summary>Counts bytes of input.</summary>
    Reading,

    /// <summary>Counts terms.</summary>
    Numbering,

    /// <summary>Counts statements.</summary>
    Sorting,

    /// <summary>Counts table rows.</summary>
    Merging,

    /// <summary>Counts table rows.</summary>
    Indexing,
}

internal readonly record struct LoadProgress(LoadPhase Phase, long Done, long? Total);

/// <summary>What a load did.</summary>
/// <param name="StatementsRead">All in the input, repeats included.</param>
/// <param name="StatementsAdded">Those that were new, or went into a graph that was emptied first.</param>
/// <param name="StatementsTotal">All that the database now holds.</param>
internal sealed record LoadReport(long StatementsRead, long StatementsAdded, long StatementsTotal)
{
    /// <summary>The graphs that XML, or RDF in the vertex model, went into.</summary>
    public IReadOnlyList<LoadedVertices> VertexGraphs { get; init; } = [];
}

/// <summary>The vertices that a load added to a graph, which are numbered from <paramref name="First"/> on.</summary>
internal sealed record LoadedVertices(Iri Graph, long First, long Count);
