using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Changes;

/// <summary>A node of a persistent B+ tree of the rows that were added to a stored table or removed from it.</summary>
/// <remarks>
/// An edit copies the nodes on its path, except those that its owner made, which no reader has seen. Nodes that shrink are
/// not joined, since a tree lives only until the next merge.
/// </remarks>
internal sealed class ChangeNode
{
    private const int Capacity = 32;

    private readonly object owner;

    // A leaf has rows, each with its position above a bit for removal. Any other node has each child's last row and weight.
    private Row[] rows;
    private long[] values;
    private ChangeNode[]? children;

    private ChangeNode(object owner, int room, bool isLeaf)
    {
        this.owner = owner;
        (rows, values, children) = (new Row[room], new long[room], isLeaf ? null : new ChangeNode[room]);
    }

    public int Count { get; private set; }

    /// <summary>The rows added less the rows removed, in and below this node.</summary>
    public long Weight { get; private set; }

    public ref readonly Row LastRow => ref rows[Count - 1];

    /// <summary>The number of changes in and below this node. It is remembered, so only a tree that has been shared may be asked.</summary>
    public int Size => field != 0 ? field : field = children is null ? Count : children.Take(Count).Sum(child => child.Size);

    private int Height => children is null ? 0 : children[0].Height + 1;

    /// <summary>Records a change, or cancels the opposite one. Returns the root, which is null if no change is left.</summary>
    /// <param name="root">The tree.</param>
    /// <param name="row">Must be present to be removed, and absent to be added.</param>
    /// <param name="position">The number of stored rows that precede it.</param>
    /// <param name="isRemoval">Whether it is removed.</param>
    /// <param name="owner">Must be replaced by another once the tree has been shared.</param>
    public static ChangeNode? Toggle(ChangeNode? root, in Row row, long position, bool isRemoval, object owner)
    {
        root = (root ?? new(owner, 1, isLeaf: true)).Toggle(row, (position << 1) | (isRemoval ? 1L : 0), owner);
        if (root.Count <= Capacity)
        {
            return root.Count == 0 ? null : root;
        }

        var parent = new ChangeNode(owner, 2, isLeaf: false) { Weight = root.Weight, Count = 1 };
        parent.Adopt(0, root);
        return parent;
    }

    /// <summary>The rows that only one of two shared trees has. What they have in common by descent is not entered.</summary>
    public static HashSet<Row> Difference(ChangeNode? one, ChangeNode? other, CancellationToken cancellation)
    {
        HashSet<Row> rows = [];
        HashSet<ChangeNode> nodes = one == other ? [] : [.. new[] { one, other }.OfType<ChangeNode>()];
        for (var height = Math.Max(one?.Height ?? 0, other?.Height ?? 0); height >= 0; height--)
        {
            foreach (var node in nodes.Where(each => each.Height == height).ToList())
            {
                cancellation.ThrowIfCancellationRequested();
                nodes.Remove(node);
                for (var index = 0; index < node.Count; index++)
                {
                    if (node.children is { } below)
                    {
                        nodes.Toggle(below[index]);
                    }
                    else
                    {
                        rows.Toggle(node.rows[index]);
                    }
                }
            }
        }

        return rows;
    }

    public ref readonly Row RowAt(int index) => ref rows[index];

    public long PositionAt(int index) => values[index] >> 1;

    public bool IsRemovalAt(int index) => (values[index] & 1) != 0;

    /// <summary>The leaf with the first change that is not below a row, and its index there; null if there is none.</summary>
    public ChangeNode? Seek(in Row row, out int index)
    {
        for (var node = this; ; node = node.children[index])
        {
            index = node.IndexOf(row);
            if (index == node.Count)
            {
                return null;
            }

            if (node.children is null)
            {
                return node;
            }
        }
    }

    public long WeightOf(in RowPrefix prefix)
    {
        var weight = 0L;
        for (int start = IndexOf(prefix.First), index = start; index < Count; index++)
        {
            var endsInside = !prefix.Last.Precedes(rows[index]);
            if (children is not null)
            {
                weight += endsInside && index > start ? values[index] : children[index].WeightOf(prefix);
            }
            else if (endsInside)
            {
                weight += WeightOf(values[index]);
            }

            if (!endsInside)
            {
                break;
            }
        }

        return weight;
    }

    /// <summary>Every change, in order.</summary>
    public IEnumerable<(Row Row, bool IsRemoval)> All() => children is null
        ? Enumerable.Range(0, Count).Select(index => (rows[index], IsRemovalAt(index)))
        : children.Take(Count).SelectMany(child => child.All());

    private static long WeightOf(long leafValue) => 1 - (2 * (leafValue & 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(in Row row)
    {
        var (low, high) = (0, Count);
        while (low < high)
        {
            var middle = (low + high) >> 1;
            (low, high) = rows[middle].Precedes(row) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Returns the edited node, which may be empty or one entry too full.</summary>
    private ChangeNode Toggle(in Row row, long value, object owner)
    {
        var node = this.owner == owner ? this : Copy(0, Count, owner);
        node.Weight = Weight + WeightOf(value);
        var index = IndexOf(row);
        if (children is not null)
        {
            index = Math.Min(index, Count - 1);
            node.Adopt(index, children[index].Toggle(row, value, owner));
        }
        else if (index < Count && rows[index] == row)
        {
            node.Shift(index + 1, -1);
        }
        else
        {
            node.Shift(index, 1);
            (node.rows[index], node.values[index]) = (row, value);
        }

        return node;
    }

    /// <summary>Puts an edited child in its place, dropping it if it is empty and splitting it if it is too full.</summary>
    private void Adopt(int index, ChangeNode child)
    {
        if (child.Count == 0)
        {
            Shift(index + 1, -1);
            return;
        }

        if (child.Count > Capacity)
        {
            Shift(index + 1, 1);
            Adopt(index + 1, child.SplitOff());
        }

        (rows[index], values[index], children![index]) = (child.LastRow, child.Weight, child);
    }

    private ChangeNode SplitOff()
    {
        var upper = Copy(Count / 2, Count - (Count / 2), owner);
        foreach (var value in upper.values.AsSpan(0, upper.Count))
        {
            upper.Weight += children is null ? WeightOf(value) : value;
        }

        Count -= upper.Count;
        Weight -= upper.Weight;
        children?.AsSpan(Count).Clear();
        return upper;
    }

    private ChangeNode Copy(int start, int count, object owner)
    {
        var copy = new ChangeNode(owner, count + 1, children is null) { Count = count };
        rows.AsSpan(start, count).CopyTo(copy.rows);
        values.AsSpan(start, count).CopyTo(copy.values);
        children?.AsSpan(start, count).CopyTo(copy.children);
        return copy;
    }

    /// <summary>Moves the entries from an index on by one place, to open a gap or to close one.</summary>
    private void Shift(int start, int distance)
    {
        if (Count + distance > rows.Length)
        {
            var room = Math.Min(2 * Count, Capacity + 1);
            Array.Resize(ref rows, room);
            Array.Resize(ref values, room);
            if (children is not null)
            {
                Array.Resize(ref children, room);
            }
        }

        rows.AsSpan(start..Count).CopyTo(rows.AsSpan(start + distance));
        values.AsSpan(start..Count).CopyTo(values.AsSpan(start + distance));
        children?.AsSpan(start..Count).CopyTo(children.AsSpan(start + distance));
        Count += distance;
    }
}
