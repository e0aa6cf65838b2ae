using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Simplify;

/// <summary>VALUES without rows and LIMIT 0 have no solution.</summary>
internal sealed class DetectEmptyInput : Rule<Operator>
{
    protected override Operator? Apply(Operator node, Site site) =>
        node is Values { Rows.IsEmpty: true } or Slice { Limit: 0 } ? new NoRows() : null;
}

/// <summary>An operator with one input makes no solution out of none.</summary>
internal sealed class DropDeadInput : Rule<UnaryOperator>
{
    /// <summary>Without keys there is one group even so: COUNT(*) is 0.</summary>
    private static readonly Guard GroupHasKeys = new("group-has-keys");

    protected override Operator? Apply(UnaryOperator node, Site site) =>
        node.Input is NoRows && site.Holds(GroupHasKeys, node is not Group { Keys.IsEmpty: true }) ? node.Input : null;
}

/// <summary>A join has no solution if an operand that it requires has none.</summary>
internal sealed class CollapseDeadJoin : Rule<Operator>
{
    protected override Operator? Apply(Operator node, Site site) => node switch
    {
        Join join when join.Inputs.FindIndex(input => input is NoRows) >= 0 => new NoRows(),
        BinaryOperator { Left: NoRows } or SemiJoin { IsAnti: false, Right: NoRows } => new NoRows(),
        _ => null,
    };
}

/// <summary>With nothing on their right, OPTIONAL, MINUS and an anti-join keep each left solution as it is.</summary>
internal sealed class DropDeadOptional : Rule<BinaryOperator>
{
    protected override Operator? Apply(BinaryOperator node, Site site) =>
        node is { Right: NoRows } and not SemiJoin { IsAnti: false } ? node.Left : null;
}

internal sealed class DropDeadUnionBranch : Rule<Union>
{
    protected override Operator? Apply(Union node, Site site) =>
        node.Inputs.FindIndex(branch => branch is NoRows) < 0 ? null : Union.Of(node.Inputs.Keep(branch => branch is not NoRows));
}

/// <summary>MINUS removes only solutions that share a variable with one on its right.</summary>
internal sealed class DropDisjointMinus : Rule<Minus>
{
    protected override Operator? Apply(Minus node, Site site) => node.Left.Possible.Overlaps(node.Right.Possible) ? null : node.Left;
}
