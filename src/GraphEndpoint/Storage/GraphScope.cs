using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>Which statements a <see cref="RelationCursor"/> sees.</summary>
internal sealed class GraphScope
{
    /// <summary>Ascending; null for all graphs.</summary>
    private readonly ulong[]? graphs;

    private GraphScope(ulong[]? graphs, bool isMerged)
    {
        this.graphs = graphs;
        IsMerged = isMerged;
    }

    public static GraphScope Default { get; } = new([TermId.DefaultGraph.Bits], isMerged: true);

    /// <summary>All graphs, the default graph included, with each pair once.</summary>
    public static GraphScope Union { get; } = new(null, isMerged: true);

    /// <summary>Whether a pair that is in several graphs is seen only once.</summary>
    public bool IsMerged { get; }

    /// <summary>The graph, if the scope was made of exactly one.</summary>
    public TermId? SoleGraph => graphs is [var graph] ? new(graph) : null;

    /// <summary>Some named graphs, with each pair once. Unbound ids, as given for unknown terms, name no graph.</summary>
    public static GraphScope Merge(IEnumerable<TermId> namedGraphs) => new(Sorted(namedGraphs), isMerged: true);

    /// <summary>One row for each of some named graphs that holds a pair; null stands for all named graphs.</summary>
    public static GraphScope Each(IEnumerable<TermId>? namedGraphs) =>
        new(namedGraphs is null ? null : Sorted(namedGraphs), isMerged: false);

    public bool IsSameAs(GraphScope other) =>
        IsMerged == other.IsMerged && (graphs is null) == (other.graphs is null) && graphs.AsSpan().SequenceEqual(other.graphs);

    public bool Includes(TermId graph) =>
        graphs is null ? IsMerged || graph.IsBound : graphs.AsSpan().BinarySearch(graph.Bits) >= 0;

    /// <summary>Whether every graph between two is certainly included.</summary>
    public bool IncludesAll(TermId least, TermId greatest) => (graphs is null || least == greatest) && Includes(least);

    /// <summary>Whether no graph between two is included.</summary>
    public bool IncludesNone(TermId least, TermId greatest)
    {
        if (graphs is null)
        {
            return !Includes(greatest);
        }

        var index = graphs.AsSpan().BinarySearch(least.Bits);
        return index < 0 && (~index == graphs.Length || graphs[~index] > greatest.Bits);
    }

    private static ulong[] Sorted(IEnumerable<TermId> graphs) =>
        [.. graphs.Where(graph => graph.IsBound).Select(graph => graph.Bits).Order().Distinct()];
}
