using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>Brings a forest's labels up to date in time that grows with the changes, and not with the forest.</summary>
internal static class ForestPatcher
{
    /// <summary>Moving more than this share of the nodes is slower than labelling them all afresh.</summary>
    private const int NodesPerMoved = 16;
    private const int FewMoved = 64;

    /// <summary>Null if the edges are a forest no longer, or if too much has moved.</summary>
    /// <param name="forest">The labels of <paramref name="before"/>.</param>
    /// <param name="before">The edges in some state of a generation.</param>
    /// <param name="now">The edges in another.</param>
    public static Forest? Patch(LabelledForest forest, EdgeSet before, EdgeSet now)
    {
        if (FindNewParents(forest, before, now) is not { } parents)
        {
            return null;
        }

        if (parents.Count == 0)
        {
            return forest;
        }

        var holes = HolesOf(forest, parents.Keys);
        if (holes.Sum(hole => (long)hole.Length) > FewMoved + (forest.Count / NodesPerMoved))
        {
            return null;
        }

        // What is below a node that has moved goes with it, and a new parent without a parent of its own is a new root.
        foreach (var position in holes.SelectMany(hole => Enumerable.Range(hole.Start, hole.Length)))
        {
            parents.TryAdd(NodeAt(forest, position), NodeAt(forest, forest.ParentOf(position)));
        }

        foreach (var parent in parents.Values.Where(parent => parent.IsBound && forest.PositionOf(parent) < 0).ToArray())
        {
            parents.TryAdd(parent, TermId.Unbound);
        }

        return Relabel(forest, holes, parents);
    }

    /// <summary>The nodes whose parent has changed, each with the present one or none. Null if one has two.</summary>
    private static Dictionary<TermId, TermId>? FindNewParents(LabelledForest forest, EdgeSet before, EdgeSet now)
    {
        var isEdge = now.OpenContains();
        var isDownward = forest.Downward == Direction.Forward;
        var parents = new Dictionary<TermId, TermId>();
        foreach (var (from, to) in before.ChangedPairs().Concat(now.ChangedPairs()))
        {
            var (parent, child) = isDownward ? (from, to) : (to, from);
            var oldParent = forest.PositionOf(child) is >= 0 and var position ? NodeAt(forest, forest.ParentOf(position)) : default;
            if (isEdge(from, to) == (parent == oldParent))
            {
                continue;
            }

            if (parent == oldParent)
            {
                parents.TryAdd(child, TermId.Unbound);
                continue;
            }

            var keepsOld = oldParent.IsBound && (isDownward ? isEdge(oldParent, child) : isEdge(child, oldParent));
            if (keepsOld || (parents.GetValueOrDefault(child) is { IsBound: true } other && other != parent))
            {
                return null;
            }

            parents[child] = parent;
        }

        return parents;
    }

    /// <summary>The outermost subtrees of those nodes that the forest has, ascending.</summary>
    private static Interval[] HolesOf(LabelledForest forest, IEnumerable<TermId> moved)
    {
        var holes = new List<Interval>();
        foreach (var position in moved.Select(forest.PositionOf).Where(position => position >= 0).Order())
        {
            if (holes.Count == 0 || position >= holes[^1].End)
            {
                holes.Add(new(position, forest.Shape.DescendantsOf(position).End));
            }
        }

        return [.. holes];
    }

    private static PatchedForest? Relabel(LabelledForest forest, Interval[] holes, Dictionary<TermId, TermId> parents)
    {
        // Preorder keeps the roots in this order, so the gaps will ascend.
        var nodes = parents.Keys.OrderBy(GapOfRoot).ToArray();
        var numberOf = nodes.Index().ToDictionary(each => each.Item, each => each.Index);
        var parentNumbers = Array.ConvertAll(nodes, node => numberOf.GetValueOrDefault(parents[node], Preorder.NoParent));
        if (Preorder.Of(parentNumbers, out var numbers) is not { } shape)
        {
            return null;
        }

        var ordered = Array.ConvertAll(numbers, number => nodes[number]);
        var gaps = new int[nodes.Length];
        for (var index = 0; index < gaps.Length; index++)
        {
            gaps[index] = shape.Levels[index] == 0 ? GapOfRoot(ordered[index]) : gaps[shape.Parents[index]];
        }

        return new(forest, holes, shape, ordered, gaps);

        int GapOfRoot(TermId node) => parents[node].IsBound ? forest.PositionOf(parents[node]) : int.MaxValue;
    }

    private static TermId NodeAt(LabelledForest forest, int position) =>
        position < 0 ? TermId.Unbound : forest.NodesIn(new(position, position + 1))[0];
}
