using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>The descendants or the ancestors in a labelled forest, perhaps only those among some candidates: a structural join.</summary>
/// <remarks>
/// Descendants are one interval of the candidates in preorder. For ancestors, one pass keeps a stack of the candidates that are still
/// open, and links each to the one below it. So every state of the stack stays at hand, and the other side may come in any order.
/// </remarks>
internal sealed class ForestAxis : IntervalRelation
{
    private const int Bottom = Preorder.NoParent;

    private readonly Preorder shape;
    private readonly NodeNumbers positions;
    private readonly PositionSet? candidates;

    /// <summary>For each candidate ancestor, the position at which it is closed.</summary>
    private readonly int[] closings = [];

    public ForestAxis(Preorder shape, TermId[] nodes, NodeNumbers positions, bool isUpward, PositionSet? candidates)
    {
        (this.shape, this.positions, this.candidates) = (shape, positions, candidates);
        if (candidates?.ToArray() is not { } chosen)
        {
            (Nodes, Links) = (nodes, isUpward ? shape.Parents : null);
            return;
        }

        Nodes = Array.ConvertAll(chosen, position => nodes[position]);
        if (isUpward)
        {
            (Links, closings) = (new int[chosen.Length], new int[chosen.Length]);
            for (var index = 0; index < chosen.Length; index++)
            {
                (Links[index], closings[index]) = (PopClosed(index - 1, chosen[index]), shape.DescendantsOf(chosen[index]).End);
            }
        }
    }

    public override ForestAxis Axis => this;

    public TermId[] Nodes { get; }

    /// <summary>For each of the nodes, the next one above it, or a negative number. Null if the axis leads down.</summary>
    public int[]? Links { get; }

    /// <summary>For each start, all its descendants or its nearest ancestor. In two passes, so that their cache misses overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CutFirst(ReadOnlySpan<TermId> starts, Span<Interval> firsts)
    {
        for (var row = 0; row < starts.Length; row++)
        {
            firsts[row] = new(positions[starts[row]], 0);
        }

        foreach (ref var first in firsts[..starts.Length])
        {
            first = first.Start < 0 ? default : FirstOf(first.Start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval After(Interval interval) => Links is null ? default : Single(Links[interval.Start]);

    public override void Cut(int position, List<Interval> reached)
    {
        for (var interval = FirstOf(position); interval.Length > 0; interval = After(interval))
        {
            reached.Add(interval);
        }
    }

    public override ReadOnlySpan<TermId> NodesIn(Interval interval) => Nodes.AsSpan(interval.Start, interval.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Single(int index) => index == Bottom ? default : new(index, index + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Interval FirstOf(int position)
    {
        if (Links is not null)
        {
            return Single(candidates is null ? Links[position] : PopClosed(candidates.CountBefore(position) - 1, position));
        }

        var all = shape.DescendantsOf(position);
        return candidates is null ? all : new(candidates.CountBefore(all.Start), candidates.CountBefore(all.End));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PopClosed(int top, int position)
    {
        while (top != Bottom && closings[top] <= position)
        {
            top = Links![top];
        }

        return top;
    }
}
