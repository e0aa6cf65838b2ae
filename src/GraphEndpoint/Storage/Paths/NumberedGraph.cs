using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>Edges between nodes that are numbered from 0, from which one encoding is built. That takes over the numbers.</summary>
internal sealed class NumberedGraph
{
    private readonly List<TermId> nodes;
    private readonly List<int> from;
    private readonly List<int> to;

    public NumberedGraph(EdgeSet edges, long termCount, CancellationToken cancellation)
    {
        var capacity = (int)edges.MostEdges;
        (nodes, from, to) = (new(capacity + 1), new(capacity), new(capacity));
        Numbers = new(edges, termCount, cancellation);
        edges.Read(Add, cancellation);
    }

    public NodeNumbers Numbers { get; }

    public ReadOnlySpan<TermId> Nodes => CollectionsMarshal.AsSpan(nodes);

    /// <summary>For each edge, the node that it leaves when it is followed in a direction.</summary>
    public ReadOnlySpan<int> Sources(Direction direction) => CollectionsMarshal.AsSpan(direction == Direction.Forward ? from : to);

    public ReadOnlySpan<int> Targets(Direction direction) => CollectionsMarshal.AsSpan(direction == Direction.Forward ? to : from);

    private void Add(ReadOnlySpan<TermId> sources, ReadOnlySpan<TermId> targets)
    {
        for (var edge = 0; edge < sources.Length; edge++)
        {
            from.Add(NumberOf(sources[edge]));
            to.Add(NumberOf(targets[edge]));
        }
    }

    private int NumberOf(TermId node)
    {
        var number = Numbers[node];
        if (number < 0)
        {
            Numbers[node] = number = nodes.Count;
            nodes.Add(node);
        }

        return number;
    }
}
