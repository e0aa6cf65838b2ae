using System.Numerics;

namespace GraphEndpoint.Storage.Paths;

/// <summary>All cyclic orders of a 0/1 matrix's columns in which the ones of each row are contiguous.</summary>
/// <remarks>
/// The PC-tree of Hsu and McConnell. Its leaves are the columns, and each way to draw it gives one such order.
/// For a linear order, add a column without ones and cut the cycle there.
/// </remarks>
internal sealed class PcTree
{
    private readonly PcNodeArc[] leaves;
    private readonly PcTreePath path = new();
    private readonly PcTreeRestriction restriction;

    public PcTree(int columns)
    {
        restriction = new(path);
        leaves = new PcNodeArc[columns];
        var root = new PcNode(isCyclic: false);
        for (var column = 0; column < columns; column++)
        {
            leaves[column] = new(root) { Column = column };
        }
    }

    /// <summary>Adds a row, in time for its ones and its terminal path. A row that no order allows changes nothing.</summary>
    /// <param name="ones">The distinct columns that hold a 1, in any order.</param>
    public bool TryAdd(ReadOnlySpan<int> ones)
    {
        var fitsEveryOrder = ones.Length < 2 || ones.Length > leaves.Length - 2;
        return fitsEveryOrder || (path.TryFind(ones, leaves) && restriction.TryApply());
    }

    /// <summary>One of the orders, starting with column 0.</summary>
    public int[] Order()
    {
        var order = new int[leaves.Length];
        var count = 1;
        foreach (var arc in Walk())
        {
            if (arc.Twin is null)
            {
                order[count++] = arc.Column;
            }
        }

        return order;
    }

    /// <summary>How many orders there are, rotations and reflections aside.</summary>
    public BigInteger CountOrders()
    {
        if (leaves.Length < 3)
        {
            return 1;
        }

        var nodes = Walk().Select(arc => arc.Twin?.Owner).OfType<PcNode>().Append(leaves[0].Owner);
        var choices = nodes.SelectMany(node => node.IsCyclic ? [2] : Enumerable.Range(1, node.Degree - 1));
        return choices.Aggregate(BigInteger.One, (product, factor) => product * factor) / 2;
    }

    /// <summary>The arcs that lead away from column 0, depth first.</summary>
    private IEnumerable<PcNodeArc> Walk()
    {
        var pending = new Stack<PcNodeArc>();
        if (leaves.Length > 0)
        {
            PushOthers(leaves[0]);
        }

        while (pending.TryPop(out var arc))
        {
            yield return arc;
            if (arc.Twin is { } entry)
            {
                PushOthers(entry);
            }
        }

        void PushOthers(PcNodeArc entry)
        {
            for (var (previous, next) = (entry, entry.Left); next != entry; (previous, next) = (next, next.Opposite(previous)))
            {
                pending.Push(next);
            }
        }
    }
}
