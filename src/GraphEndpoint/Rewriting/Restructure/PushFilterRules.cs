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

/// <summary>Filters the required side before OPTIONAL extends it.</summary>
internal sealed class PushFilterIntoLeftJoin : Rule<Filter>
{
    /// <summary>Run early, !BOUND(?x) would keep rows for which the optional side supplies ?x.</summary>
    private static readonly Guard LeftDecides = new("left-decides");

    private static readonly Guard Stable = new("stable");

    protected override Operator? Apply(Filter node, Site site)
    {
        return node.Input is LeftJoin join && node.Conditions.Choose(each => CanMove(each, join)) is var (moved, others)
            ? Filter.Of(join with { Left = new Filter(join.Left, moved) }, others)
            : null;

        bool CanMove(Expression condition, LeftJoin join) =>
            site.Holds(LeftDecides, condition.IsDecidedBy(join.Left, join.Right.Possible)) && site.Holds(Stable, condition.Facts.IsStable);
    }
}

/// <summary>Each row comes from one branch, and is tested once either way.</summary>
internal sealed class PushFilterIntoUnion : Rule<Filter>
{
    protected override Operator? Apply(Filter node, Site site) =>
        node.Input is Union union ? new Union(union.Inputs.Map<Operator>(branch => node with { Input = branch })) : null;
}
