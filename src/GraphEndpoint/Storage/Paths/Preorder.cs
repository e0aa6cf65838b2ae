namespace GraphEndpoint.Storage.Paths;

/// <summary>The shape of a forest whose nodes are placed in preorder: the descendants of each follow it at once.</summary>
internal sealed class Preorder
{
    public const int NoParent = -1;

    private Preorder(int count) => (Sizes, Parents, Levels) = (new int[count], new int[count], new int[count]);

    /// <summary>By position, the number of descendants.</summary>
    public int[] Sizes { get; }

    /// <summary>By position, the parent's position.</summary>
    public int[] Parents { get; }

    /// <summary>By position, the number of ancestors.</summary>
    public int[] Levels { get; }

    /// <summary>Roots and siblings stay in the order of their numbers. Null if the parents form a cycle.</summary>
    /// <param name="parents">By number, the parent's number.</param>
    /// <param name="numbers">By position, the node's number.</param>
    public static Preorder? Of(int[] parents, out int[] numbers)
    {
        var (firstChild, nextSibling) = (new int[parents.Length], new int[parents.Length]);
        Array.Fill(firstChild, NoParent);
        var node = NoParent;
        for (var child = parents.Length - 1; child >= 0; child--)
        {
            ref var first = ref parents[child] == NoParent ? ref node : ref firstChild[parents[child]];
            (nextSibling[child], first) = (first, child);
        }

        var order = new Preorder(parents.Length);
        numbers = new int[parents.Length];
        var (count, open) = (0, NoParent);
        while (node != NoParent)
        {
            numbers[count] = node;
            order.Parents[count] = open;
            order.Levels[count] = open == NoParent ? 0 : order.Levels[open] + 1;
            open = count++;
            node = firstChild[node];
            while (node == NoParent && open != NoParent)
            {
                order.Sizes[open] = count - open - 1;
                node = nextSibling[numbers[open]];
                open = order.Parents[open];
            }
        }

        return count == parents.Length ? order : null;
    }

    public Interval DescendantsOf(int position) => new(position + 1, position + 1 + Sizes[position]);
}
