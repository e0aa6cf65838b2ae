using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>A filter directly on a pattern sees just what the pattern's constraints see.</summary>
internal sealed class PushFilterIntoPattern : Rule<Filter>
{
    protected override Operator? Apply(Filter node, Site site) =>
        node.Input is GraphPattern pattern ? pattern with { Constraints = [.. pattern.Constraints, .. node.Conditions] } : null;
}

/// <summary>Moves a condition to the first operand that settles all its variables.</summary>
internal sealed class PushFilterIntoJoin : Rule<Filter>
{
    /// <summary>An operand that only may bind ?x would test it as unbound, where another operand supplies it.</summary>
    private static readonly Guard OperandDecides = new("operand-decides");

    /// <summary>RAND() would be drawn for each of the operand's rows instead of each joined row.</summary>
    private static readonly Guard Stable = new("stable");

    protected override Operator? Apply(Filter node, Site site)
    {
        if (node.Input is not Join join || node.Conditions.Choose(each => TargetOf(each) >= 0) is not var (moved, others))
        {
            return null;
        }

        var byTarget = moved.ToLookup(TargetOf);
        return Filter.Of(new Join(join.Inputs.Select((input, index) => Filter.Of(input, byTarget[index].ToSeq())).ToSeq()), others);

        int TargetOf(Expression condition) => site.Holds(Stable, condition.Facts.IsStable)
            ? join.Inputs.FindIndex(input =>
                (condition.Variables & join.Possible).IsSubsetOf(input.Possible)
                && site.Holds(OperandDecides, condition.IsDecidedBy(input, join.Possible)))
            : -1;
    }
}

/// <summary>Each row comes from one branch, and is tested once either way.</summary>
internal sealed class PushFilterIntoUnion : Rule<Filter>
{
    protected override Operator? Apply(Filter node, Site site) =>
        node.Input is Union union ? new Union(union.Inputs.Map<Operator>(branch => node with { Input = branch })) : null;
}

/// <summary>Moves a condition of OPTIONAL or of a semi-join into its right side.</summary>
internal sealed class PushConditionIntoRightSide : Rule<BinaryOperator>
{
    /// <summary>The condition sees the left side's variables, which a filter on the right side would find unbound.</summary>
    private static readonly Guard RightDecides = new("right-decides");

    private static readonly Guard Stable = new("stable");

    protected override Operator? Apply(BinaryOperator node, Site site)
    {
        return node.GetConditions().Choose(CanMove) is var (moved, others)
            ? (node with { Right = new Filter(node.Right, moved) }).WithConditions(others)
            : null;

        bool CanMove(Expression condition) =>
            site.Holds(RightDecides, condition.IsDecidedBy(node.Right, node.Left.Possible)) && site.Holds(Stable, condition.Facts.IsStable);
    }
}
