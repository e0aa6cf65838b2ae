using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>
/// A labelled forest after some changes. Behind each of its pre labels is a gap, and a subtree that is new or has moved is labelled
/// in the gap behind its parent, so that no other label changes. The places that subtrees have left are holes.
/// </summary>
/// <remarks>The relabelled nodes have the positions after those of the old forest, in the order of their labels.</remarks>
internal sealed class PatchedForest : Forest
{
    private const int BytesPerNode = 64;

    private readonly LabelledForest old;
    private readonly Interval[] holes;
    private readonly int[] holeStarts;
    private readonly Preorder shape;
    private readonly TermId[] nodes;
    private readonly Dictionary<TermId, int> indexes = [];

    /// <summary>For each relabelled node, ascending, the old position whose gap it is in; past them all if there is none.</summary>
    private readonly int[] gaps;

    public PatchedForest(LabelledForest old, Interval[] holes, Preorder shape, TermId[] nodes, int[] gaps)
        : base(old.Downward)
    {
        (this.old, this.holes, this.shape, this.nodes, this.gaps) = (old, holes, shape, nodes, gaps);
        holeStarts = Array.ConvertAll(holes, hole => hole.Start);
        for (var index = 0; index < nodes.Length; index++)
        {
            indexes[nodes[index]] = index;
        }
    }

    public override int Count => old.Count + nodes.Length;

    public override long Bytes => (long)nodes.Length * BytesPerNode;

    public override bool IsTight => false;

    public override int PositionOf(TermId node) => indexes.TryGetValue(node, out var index) ? old.Count + index : old.PositionOf(node);

    public override ReadOnlySpan<TermId> NodesIn(Interval interval) =>
        interval.Start < old.Count ? old.NodesIn(interval) : nodes.AsSpan(interval.Start - old.Count, interval.Length);

    public override int ParentOf(int position)
    {
        var index = position - old.Count;
        if (index < 0)
        {
            return old.ParentOf(position);
        }

        if (shape.Parents[index] != Preorder.NoParent)
        {
            return old.Count + shape.Parents[index];
        }

        return gaps[index] < old.Count ? gaps[index] : Preorder.NoParent;
    }

    public override void AddDescendants(int position, List<Interval> descendants)
    {
        if (position >= old.Count)
        {
            Add(position + 1, position + 1 + shape.Sizes[position - old.Count]);
            return;
        }

        var (start, end) = old.Shape.DescendantsOf(position);
        for (var hole = CountBelow(holeStarts, start); hole < holes.Length && holes[hole].Start < end; hole++)
        {
            Add(start, holes[hole].Start);
            start = holes[hole].End;
        }

        Add(start, end);
        Add(old.Count + CountBelow(gaps, position), old.Count + CountBelow(gaps, end));

        void Add(int first, int past)
        {
            if (first < past)
            {
                descendants.Add(new(first, past));
            }
        }
    }

    public override bool IsAncestor(int ancestor, int descendant) => (ancestor - old.Count, descendant - old.Count) switch
    {
        ( < 0, < 0) => old.IsAncestor(ancestor, descendant),
        ( < 0, var below) => gaps[below] == ancestor || old.IsAncestor(ancestor, gaps[below]),
        var (above, below) => shape.DescendantsOf(above).Contains(below),
    };

    private static int CountBelow(int[] ascending, int bound)
    {
        var (low, high) = (0, ascending.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = ascending[middle] < bound ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
