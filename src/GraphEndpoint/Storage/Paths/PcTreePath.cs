namespace GraphEndpoint.Storage.Paths;

/// <summary>Finds a row's terminal path: the edges that have both a 1 and a 0 on either side, or else a single node.</summary>
internal sealed class PcTreePath
{
    private readonly List<PcNode> labeled = [];
    private readonly Queue<PcNode> climbers = new();
    private readonly List<PcNode> nodes = [];

    public int Length => nodes.Count;

    /// <summary>The current row's number, from 1.</summary>
    public long Row { get; private set; }

    public PcNode this[int index] => nodes[index];

    /// <summary>The arc from one node of the path to an adjacent one, or null past either end.</summary>
    public PcNodeArc? Arc(int from, int to)
    {
        if (to < 0 || to == nodes.Count)
        {
            return null;
        }

        return nodes[from].Up is { } up && up.Twin!.Owner == nodes[to] ? up : nodes[to].Up!.Twin;
    }

    /// <summary>Fails if those edges branch. The row needs at least one 1 and two 0s.</summary>
    public bool TryFind(ReadOnlySpan<int> ones, PcNodeArc[] leaves)
    {
        Row++;
        labeled.Clear();
        foreach (var column in ones)
        {
            Label(leaves[column]);
        }

        return Climb() is { } apex && TryDescend(apex);
    }

    /// <summary>A node whose arcs are all full but one is itself full, as seen through that one.</summary>
    private void Label(PcNodeArc arc)
    {
        while (true)
        {
            var node = arc.Owner;
            node.MarkFull(arc, Row);
            if (node.FullCount == 1)
            {
                labeled.Add(node);
            }

            if (node.IsPartial)
            {
                return;
            }

            var (previous, remaining) = (arc, arc.Left);
            while (remaining.FullInRow == Row)
            {
                (previous, remaining) = (remaining, remaining.Opposite(previous));
            }

            arc = remaining.Twin!;
        }
    }

    /// <summary>Finds the lowest common ancestor of the partial nodes, or null if three ways meet.</summary>
    /// <remarks>The climbers take turns, so that none overshoots by more than the length of the path.</remarks>
    private PcNode? Climb()
    {
        climbers.Clear();
        foreach (var node in labeled)
        {
            if (node.IsPartial)
            {
                node.IsVisited = true;
                climbers.Enqueue(node);
            }
        }

        while (climbers.Count > 1)
        {
            var node = climbers.Dequeue();
            if (node.Up?.Twin!.Owner is not { } parent)
            {
                climbers.Enqueue(node);
                continue;
            }

            parent.Enter(Row);
            if (parent.Below.Second is not null)
            {
                return null;
            }

            parent.Below = (node, parent.Below.First);
            if (!parent.IsVisited)
            {
                parent.IsVisited = true;
                climbers.Enqueue(parent);
            }
        }

        var apex = climbers.Dequeue();
        while (!apex.IsPartial && apex.Below is ({ } only, null))
        {
            apex = only;
        }

        return apex;
    }

    private bool TryDescend(PcNode apex)
    {
        nodes.Clear();
        if (!TryAppendChain(apex.Below.First))
        {
            return false;
        }

        nodes.Reverse();
        nodes.Add(apex);
        return TryAppendChain(apex.Below.Second);
    }

    private bool TryAppendChain(PcNode? top)
    {
        for (var node = top; node is not null; node = node.Below.First)
        {
            if (node.Below.Second is not null)
            {
                return false;
            }

            nodes.Add(node);
        }

        return true;
    }
}
