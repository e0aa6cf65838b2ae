namespace GraphEndpoint.Storage.Paths;

/// <summary>An inner node of a <see cref="PcTree"/>. Between rows it has at least three arcs.</summary>
internal sealed class PcNode(bool isCyclic)
{
    private PcNode? mergedInto;
    private long markedInRow;

    /// <summary>The arcs of a C-node may only be rotated or mirrored. Those of a P-node may be in any order.</summary>
    public bool IsCyclic => isCyclic;

    public int Degree { get; private set; }

    public PcNodeArc? AnyArc { get; private set; }

    /// <summary>The arc towards the root, which is an arbitrary node and only serves to find paths.</summary>
    public PcNodeArc? Up { get; set; }

    public int FullCount { get; private set; }

    public PcNodeArc? FirstFull { get; private set; }

    public bool IsPartial => FullCount > 0 && FullCount < Degree - 1;

    /// <summary>Whether the search for the current row's terminal path has been here.</summary>
    public bool IsVisited { get; set; }

    /// <summary>The children from which that search came.</summary>
    public (PcNode? First, PcNode? Second) Below { get; set; }

    /// <summary>Forgets what earlier rows have marked, which saves visiting the nodes after each row.</summary>
    public void Enter(long row)
    {
        if (markedInRow != row)
        {
            markedInRow = row;
            FullCount = 0;
            FirstFull = null;
            IsVisited = false;
            Below = default;
        }
    }

    public void MarkFull(PcNodeArc arc, long row)
    {
        Enter(row);
        arc.FullInRow = row;
        arc.NextFull = FirstFull;
        FirstFull = arc;
        FullCount++;
    }

    /// <summary>Arcs that are added one after another lie in that order.</summary>
    public void Add(PcNodeArc arc)
    {
        if (AnyArc is { } last)
        {
            var first = last.Right;
            last.Right = arc;
            first.ReplaceNeighbor(last, arc);
            (arc.Left, arc.Right) = (last, first);
        }
        else
        {
            arc.Left = arc.Right = arc;
        }

        AnyArc = arc;
        Degree++;
    }

    public void Remove(PcNodeArc arc)
    {
        var (left, right) = (arc.Left, arc.Right);
        left.ReplaceNeighbor(arc, right);
        right.ReplaceNeighbor(arc, left);
        AnyArc = --Degree == 0 ? null : left;
    }

    /// <summary>The node that has this one's arcs by now. It is found by union-find, so that merging touches no arcs.</summary>
    public PcNode Survivor()
    {
        var node = this;
        while (node.mergedInto is { } next)
        {
            node.mergedInto = next.mergedInto ?? next;
            node = node.mergedInto;
        }

        return node;
    }

    /// <summary>Contracts the edge between two C-nodes, so that the given neighbors of its two ends meet.</summary>
    public static void Merge(PcNodeArc arc, PcNodeArc neighbor, PcNodeArc twinNeighbor)
    {
        var twin = arc.Twin!;
        var (otherNeighbor, otherTwinNeighbor) = (arc.Opposite(neighbor), twin.Opposite(twinNeighbor));
        neighbor.ReplaceNeighbor(arc, twinNeighbor);
        twinNeighbor.ReplaceNeighbor(twin, neighbor);
        otherNeighbor.ReplaceNeighbor(arc, otherTwinNeighbor);
        otherTwinNeighbor.ReplaceNeighbor(twin, otherNeighbor);

        var (near, far) = (arc.Owner, twin.Owner);
        var (larger, smaller) = near.Degree >= far.Degree ? (near, far) : (far, near);
        larger.Up = near.Up == arc ? far.Up : near.Up;
        larger.Degree += smaller.Degree - 2;
        larger.AnyArc = neighbor;
        smaller.mergedInto = larger;
    }
}
