using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>The closure of any graph in one direction. The nodes of a strongly connected component share their intervals.</summary>
internal sealed class IntervalClosure : Closure
{
    private const int BytesPerNode = sizeof(ulong) + (2 * sizeof(int));

    private readonly TermId[] nodes;
    private readonly NodeNumbers positions;
    private readonly IntervalLists lists;

    /// <summary>By position, the list that the node has.</summary>
    private readonly int[] listOf;

    private IntervalClosure(NumberedGraph graph, Condensation components, ConsecutiveOrder order)
    {
        (Encoding, lists) = (order.Encoding, order.Lists);
        (nodes, listOf) = (new TermId[graph.Nodes.Length], new int[graph.Nodes.Length]);
        var starts = new int[components.Count + 1];
        var position = 0;
        for (var place = 0; place < components.Count; place++)
        {
            foreach (var member in components.MembersOf(order.Components[place]))
            {
                (nodes[position], listOf[position]) = (graph.Nodes[member], place);
                position++;
            }

            starts[place + 1] = position;
        }

        lists.Renumber(place => starts[place]);
        positions = graph.Numbers.Renumber(nodes);
    }

    public override ClosureEncoding Encoding { get; }

    public override int Count => nodes.Length;

    public long Bytes => ((long)Count * BytesPerNode) + (2L * sizeof(int) * lists.IntervalCount) + positions.Bytes;

    /// <summary>Null if the graph is too tangled for intervals.</summary>
    public static IntervalClosure? Of(NumberedGraph graph, Direction direction, CancellationToken cancellation)
    {
        var components = new Condensation(graph, direction);
        return IntervalLists.Of(components, cancellation) is { } lists
            ? new(graph, components, ConsecutiveOrder.Find(lists, cancellation))
            : null;
    }

    public override int PositionOf(TermId node) => positions[node];

    public override ReadOnlySpan<TermId> NodesIn(Interval interval) => nodes.AsSpan(interval.Start, interval.Length);

    public override void Cut(int position, List<Interval> reached) => reached.AddRange(lists[listOf[position]]);

    public override bool Contains(int from, int to)
    {
        var intervals = lists[listOf[from]];
        while (intervals.Length > 1)
        {
            var middle = intervals.Length / 2;
            intervals = to < intervals[middle].Start ? intervals[..middle] : intervals[middle..];
        }

        return intervals.Length == 1 && intervals[0].Contains(to);
    }
}
