namespace GraphEndpoint.Storage.Paths;

/// <summary>A node's end of an edge, which leads to another node or to a column.</summary>
/// <remarks>
/// The arcs of a node form a ring without a direction: <see cref="Left"/> and <see cref="Right"/> may be either way round.
/// So mirroring a C-node costs nothing, and a walk has to remember where it came from.
/// </remarks>
internal sealed class PcNodeArc
{
    private PcNode owner;

    public PcNodeArc(PcNode owner)
    {
        this.owner = owner;
        Left = Right = this;
        owner.Add(this);
    }

    public PcNode Owner => owner = owner.Survivor();

    /// <summary>The other end of the edge, or null if that is <see cref="Column"/>.</summary>
    public PcNodeArc? Twin { get; private set; }

    public int Column { get; init; }

    public PcNodeArc Left { get; set; }

    public PcNodeArc Right { get; set; }

    /// <summary>The last row that had a 1 in every column beyond this arc.</summary>
    public long FullInRow { get; set; }

    /// <summary>Links the arcs of a node that are full in the current row.</summary>
    public PcNodeArc? NextFull { get; set; }

    /// <summary>Makes an edge, and returns its end at <paramref name="from"/>.</summary>
    public static PcNodeArc Connect(PcNode from, PcNode to)
    {
        var arc = new PcNodeArc(from) { Twin = new PcNodeArc(to) };
        arc.Twin.Twin = arc;
        return arc;
    }

    /// <summary>Where a walk around the ring goes on, having come from <paramref name="neighbor"/>.</summary>
    public PcNodeArc Opposite(PcNodeArc neighbor) => Left == neighbor ? Right : Left;

    public void ReplaceNeighbor(PcNodeArc old, PcNodeArc replacement)
    {
        if (Left == old)
        {
            Left = replacement;
        }
        else
        {
            Right = replacement;
        }
    }

    public void MoveTo(PcNode node)
    {
        Owner.Remove(this);
        owner = node;
        node.Add(this);
    }
}
