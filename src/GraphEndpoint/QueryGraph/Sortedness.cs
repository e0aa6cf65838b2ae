namespace GraphEndpoint.QueryGraph;

internal static class Sortedness
{
    /// <summary>Whether the solutions come from a sort, through operators that take them one at a time.</summary>
    public static bool IsSorted(this Operator node)
    {
        while (node is UnaryOperator unary and not (OrderBy or Group))
        {
            node = unary.Input;
        }

        return node is OrderBy;
    }
}
