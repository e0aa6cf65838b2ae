using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>A forest with a pre, size and level label on each node. A node's position is its pre label.</summary>
internal sealed class LabelledForest : Forest
{
    private const int BytesPerNode = sizeof(ulong) + (3 * sizeof(int));

    private readonly TermId[] nodes;
    private readonly NodeNumbers positions;

    private LabelledForest(NumberedGraph graph, Direction downward, Preorder shape, int[] numbers)
        : base(downward)
    {
        Shape = shape;
        nodes = new TermId[numbers.Length];
        for (var position = 0; position < nodes.Length; position++)
        {
            nodes[position] = graph.Nodes[numbers[position]];
        }

        positions = graph.Numbers.Renumber(nodes);
    }

    public Preorder Shape { get; }

    public override int Count => nodes.Length;

    public override long Bytes => ((long)Count * BytesPerNode) + positions.Bytes;

    public override bool IsTight => true;

    /// <summary>Null unless the edges lead from parent to child, or all the other way.</summary>
    public static LabelledForest? Of(NumberedGraph graph) => Of(graph, Direction.Forward) ?? Of(graph, Direction.Backward);

    public override int PositionOf(TermId node) => positions[node];

    public override ReadOnlySpan<TermId> NodesIn(Interval interval) => nodes.AsSpan(interval.Start, interval.Length);

    public override int ParentOf(int position) => Shape.Parents[position];

    public override void AddDescendants(int position, List<Interval> descendants)
    {
        if (Shape.Sizes[position] > 0)
        {
            descendants.Add(Shape.DescendantsOf(position));
        }
    }

    public override bool IsAncestor(int ancestor, int descendant) => Shape.DescendantsOf(ancestor).Contains(descendant);

    protected override ForestAxis AxisOf(bool isUpward, PositionSet? ends) => new(Shape, nodes, positions, isUpward, ends);

    private static LabelledForest? Of(NumberedGraph graph, Direction downward)
    {
        var parents = new int[graph.Nodes.Length];
        Array.Fill(parents, Preorder.NoParent);
        var sources = graph.Sources(downward);
        var targets = graph.Targets(downward);
        for (var edge = 0; edge < sources.Length; edge++)
        {
            ref var parent = ref parents[targets[edge]];
            if (parent != Preorder.NoParent && parent != sources[edge])
            {
                return null;
            }

            parent = sources[edge];
        }

        return Preorder.Of(parents, out var numbers) is { } shape ? new(graph, downward, shape, numbers) : null;
    }
}
