using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification;

/// <summary>The graphs that a query sees. No named graph is empty.</summary>
internal sealed record ReferenceDataset(ReferenceGraph DefaultGraph, IReadOnlyDictionary<Term, ReferenceGraph> NamedGraphs)
{
    public static ReferenceDataset Of(IReadOnlyList<Quad> quads, bool unionDefaultGraph) => new(
        new(quads.Where(quad => unionDefaultGraph || quad.Graph is null)),
        quads.Where(quad => quad.Graph is not null)
            .GroupBy(quad => quad.Graph!)
            .ToDictionary(graph => graph.Key, graph => new ReferenceGraph(graph)));

    /// <summary>FROM and FROM NAMED pick among the named graphs.</summary>
    public ReferenceDataset Select(Dataset dataset) => new(
        new(Listed(dataset.DefaultGraphs).SelectMany(graph => graph.Value.Match(null, null, null))),
        Listed(dataset.NamedGraphs).ToDictionary());

    private IEnumerable<KeyValuePair<Term, ReferenceGraph>> Listed(Seq<Iri> names) =>
        NamedGraphs.Where(graph => names.Contains(graph.Key));
}
