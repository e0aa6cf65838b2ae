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
        if (node.Input is not Join join)
        {
            return null;
        }

        var binders = join.Inputs.Index()
            .SelectMany(operand => operand.Item.Possible, (operand, variable) => (variable, operand.Index))
            .ToLookup(each => each.variable, each => each.Index);
        var byTarget = node.Conditions.ToLookup(TargetOf);
        var others = byTarget[-1].ToSeq();
        return others.Count < node.Conditions.Count
            ? Filter.Of(new Join(join.Inputs.Select((input, index) => Filter.Of(input, byTarget[index].ToSeq())).ToSeq()), others)
            : null;

        int TargetOf(Expression condition)
        {
            if (!site.Holds(Stable, condition.Facts.IsStable))
            {
                return -1;
            }

            // Only the operands that bind the rarest variable are tried, as a join can have thousands.
            var joined = condition.Variables & join.Possible;
            var candidates = joined.Select(variable => binders[variable]).MinBy(ports => ports.Count()) ?? [0];
            return candidates.FirstOrDefault(
                port => joined.IsSubsetOf(join.Inputs[port].Possible)
                    && site.Holds(OperandDecides, joined.IsSubsetOf(join.Inputs[port].Certain)),
                defaultValue: -1);
        }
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
