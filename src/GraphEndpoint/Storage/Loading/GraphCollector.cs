using GraphEndpoint.Formats;
using GraphEndpoint.Storage.Dictionary;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Passes statements on, and notes the keys of their graphs.</summary>
internal sealed class GraphCollector(IQuadSink next) : IQuadSink
{
    private byte[]? last;

    public HashSet<byte[]> Graphs { get; } = new(KeyComparer.Instance);

    public void Add(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        if ((last is null || !graph.SequenceEqual(last)) && !Graphs.GetAlternateLookup<ReadOnlySpan<byte>>().TryGetValue(graph, out last))
        {
            Graphs.Add(last = graph.ToArray());
        }

        next.Add(subject, predicate, @object, graph);
    }
}
