using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Vertices;

/// <summary>A graph that a load adds vertices to, one document at a time.</summary>
internal sealed class VertexGraph(Iri name, long first)
{
    public Iri Name => name;

    /// <summary>The number of the first vertex that this load adds.</summary>
    public long First { get; } = first;

    public long Count { get; private set; }

    /// <summary>Shared by the RDF documents of the load, so that a term has one vertex in all of them.</summary>
    public VertexModel Model => field ??= new();

    public long NewVertex() => First + Count <= VertexIri.Greatest
        ? First + Count++
        : throw new GraphEndpointException($"the graph {name} has no vertex numbers left: the greatest is {VertexIri.Greatest}");
}
