namespace GraphEndpoint.Storage.Paths;

/// <summary>Replaces a terminal path by one C-node, which has all full arcs on one side and all empty ones on the other.</summary>
internal sealed class PcTreeRestriction(PcTreePath path)
{
    private readonly List<(PcNodeArc? Entry, PcNodeArc? Exit)> crossings = [];

    /// <summary>Fails, and changes nothing, if the order of a C-node on the path forbids it.</summary>
    public bool TryApply()
    {
        if (path.Length == 1)
        {
            return TryGather(path[0]);
        }

        crossings.Clear();
        for (var index = 0; index < path.Length; index++)
        {
            var (entry, exit) = (path.Arc(index, index - 1), path.Arc(index, index + 1));
            if (path[index].IsCyclic && FullSide(entry ?? exit!, entry is null ? null : exit) is null)
            {
                return false;
            }

            crossings.Add((entry, exit));
        }

        for (var index = 0; index < path.Length; index++)
        {
            if (!path[index].IsCyclic)
            {
                Split(path[index], crossings[index].Entry, crossings[index].Exit);
            }
        }

        Contract();
        return true;
    }

    /// <summary>Where the path is a single node, its full arcs only have to stay together.</summary>
    private bool TryGather(PcNode node)
    {
        if (node.IsCyclic)
        {
            var first = node.FirstFull!;
            return 1 + FullRun(first, first.Left).Length + FullRun(first, first.Right).Length == node.FullCount;
        }

        if (node.FullCount > 1)
        {
            var full = new PcNode(isCyclic: false);
            MoveFullArcs(node, full);
            Attach(full, node, node.Up);
        }

        return true;
    }

    /// <summary>Turns a P-node into a C-node with the arcs: entry, all that is full, exit, all that is empty.</summary>
    /// <remarks>The node itself keeps the empty arcs, since there may be too many to touch.</remarks>
    private void Split(PcNode node, PcNodeArc? entry, PcNodeArc? exit)
    {
        var up = node.Up;
        var center = new PcNode(isCyclic: true) { Up = up };
        entry?.MoveTo(center);
        if (node.FullCount > 1)
        {
            var full = new PcNode(isCyclic: false);
            MoveFullArcs(node, full);
            center.MarkFull(Attach(full, center, up), path.Row);
        }
        else if (node.FirstFull is { } only)
        {
            only.MoveTo(center);
            center.MarkFull(only, path.Row);
        }

        exit?.MoveTo(center);
        if (node.Degree > 1)
        {
            Attach(node, center, up);
        }
        else
        {
            node.AnyArc?.MoveTo(center);
        }
    }

    private void Contract()
    {
        // The sides of the first node are known before any merge, and those of each later node before its own.
        var fullNeighbor = FullSide(crossings[0].Exit!, null)!.Value.First;
        for (var index = 1; index < crossings.Count; index++)
        {
            var entry = crossings[index].Entry!;
            var (first, last) = FullSide(entry, crossings[index].Exit)!.Value;
            PcNode.Merge(entry.Twin!, fullNeighbor, first);
            if (last != entry)
            {
                fullNeighbor = last;
            }
        }
    }

    /// <summary>
    /// Finds the way around a C-node that passes all its full arcs right after <paramref name="start"/>, and then meets
    /// <paramref name="end"/> if there is one. Gives the first step of that way, and the last arc before its end.
    /// </summary>
    private (PcNodeArc First, PcNodeArc Last)? FullSide(PcNodeArc start, PcNodeArc? end)
    {
        foreach (var first in (ReadOnlySpan<PcNodeArc>)[start.Left, start.Right])
        {
            var (length, last, next) = FullRun(start, first);
            if (length == start.Owner.FullCount && (end is null || next == end))
            {
                return (first, last);
            }
        }

        return null;
    }

    private (int Length, PcNodeArc Last, PcNodeArc Next) FullRun(PcNodeArc last, PcNodeArc next)
    {
        var length = 0;
        for (; next.FullInRow == path.Row; length++)
        {
            (last, next) = (next, next.Opposite(last));
        }

        return (length, last, next);
    }

    private static void MoveFullArcs(PcNode from, PcNode to)
    {
        for (var arc = from.FirstFull; arc is not null; arc = arc.NextFull)
        {
            arc.MoveTo(to);
        }
    }

    /// <summary>Connects two parts of a node that left by <paramref name="up"/>, and returns the arc of the center.</summary>
    private static PcNodeArc Attach(PcNode part, PcNode center, PcNodeArc? up)
    {
        var arc = PcNodeArc.Connect(center, part);
        if (up?.Owner == part)
        {
            (part.Up, center.Up) = (up, arc);
        }
        else
        {
            part.Up = arc.Twin;
        }

        return arc;
    }
}
