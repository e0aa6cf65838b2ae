using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading;

/// <summary>Keeps statements as objects.</summary>
internal sealed class QuadList : IQuadSink
{
    public List<Quad> Quads { get; } = [];

    public void Add(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph) =>
        Quads.Add(new(ToTerm(subject), ToTerm(predicate), ToTerm(@object), graph.IsEmpty ? null : ToTerm(graph)));

    private static Term ToTerm(ReadOnlySpan<byte> key) => new TermKey(key).ToTerm();
}
