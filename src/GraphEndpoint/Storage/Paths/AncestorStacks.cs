using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>
/// The ancestor side of a stack-based structural join. One pass in preorder keeps a stack of the candidates that are still open,
/// and links each to the one below it. So every state of the stack stays at hand, and descendants may come in any order.
/// </summary>
internal sealed class AncestorStacks : IntervalRelation
{
    private const int Bottom = -1;

    private readonly PositionSet candidates;
    private readonly TermId[] nodes;
    private readonly Entry[] entries;

    public AncestorStacks(LabelledForest forest, PositionSet candidates)
    {
        this.candidates = candidates;
        var positions = candidates.ToArray();
        (nodes, entries) = (new TermId[positions.Length], new Entry[positions.Length]);
        for (var index = 0; index < positions.Length; index++)
        {
            var position = positions[index];
            nodes[index] = forest.NodesIn(new(position, position + 1))[0];
            entries[index] = new(forest.Shape.DescendantsOf(position).End, PopClosed(index - 1, position));
        }
    }

    public override void Cut(int position, List<Interval> reached)
    {
        for (var open = PopClosed(candidates.CountBefore(position) - 1, position); open != Bottom; open = entries[open].Below)
        {
            reached.Add(new(open, open + 1));
        }
    }

    public override ReadOnlySpan<TermId> NodesIn(Interval interval) => nodes.AsSpan(interval.Start, interval.Length);

    private int PopClosed(int top, int position)
    {
        while (top != Bottom && entries[top].End <= position)
        {
            top = entries[top].Below;
        }

        return top;
    }

    private readonly record struct Entry(int End, int Below);
}
