using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Vertices;

/// <summary>Writes statements about the numbered vertices of one graph.</summary>
internal sealed class VertexWriter(VertexGraph graph, IQuadSink sink)
{
    private static readonly byte[] Label = KeyOf(Ge.Label);
    private static readonly byte[] Edge = KeyOf(Ge.Edge);

    private readonly byte[] graphKey = TermKey.Encode(graph.Name);
    private readonly VertexKey subject = new(graph.Name);
    private readonly VertexKey @object = new(graph.Name);

    public static byte[] KeyOf(string iri) => TermKey.Encode(new Iri(iri));

    public long NewVertex() => graph.NewVertex();

    public void Add(long vertex, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> term) =>
        sink.Add(subject.Of(vertex), predicate, term, graphKey);

    public void Add(long vertex, ReadOnlySpan<byte> predicate, long other) => Add(vertex, predicate, @object.Of(other));

    public void AddLabel(long vertex, ReadOnlySpan<byte> label) => Add(vertex, Label, label);

    public void AddEdge(long from, long to) => Add(from, Edge, to);

    /// <summary>The key of one vertex at a time, of which only the digits change.</summary>
    private sealed class VertexKey(Iri graph)
    {
        private readonly byte[] key = TermKey.Encode(VertexIri.Of(VertexIri.PrefixIn(graph), 0));
        private ulong current;

        public ReadOnlySpan<byte> Of(long vertex)
        {
            // Neighbours differ in their last digits only.
            var (wanted, written) = ((ulong)vertex, current);
            for (var place = key.Length - 1; wanted != written; place--)
            {
                key[place] = (byte)('0' + (wanted % 10));
                (wanted, written) = (wanted / 10, written / 10);
            }

            current = (ulong)vertex;
            return key;
        }
    }
}
