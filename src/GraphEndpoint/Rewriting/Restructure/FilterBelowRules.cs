using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>A rule that moves some of a filter's conditions below its input, onto that operator's first input.</summary>
internal abstract class FilterBelowRule<T> : Rule<Filter>
    where T : Operator
{
    protected sealed override Operator? Apply(Filter node, Site site)
    {
        if (node.Input is not T below || node.Conditions.Choose(condition => CanMove(condition, below, site)) is not var (moved, others))
        {
            return null;
        }

        var inputs = below.GetInputs();
        return Filter.Of(below.WithInputs(inputs.SetItem(0, new Filter(inputs[0], moved))), others);
    }

    protected abstract bool CanMove(Expression condition, T below, Site site);
}

/// <summary>Filters the required side before OPTIONAL extends it.</summary>
internal sealed class PushFilterIntoLeftJoin : FilterBelowRule<LeftJoin>
{
    /// <summary>Run early, !BOUND(?x) would keep rows for which the optional side supplies ?x.</summary>
    private static readonly Guard LeftDecides = new("left-decides");

    private static readonly Guard Stable = new("stable");

    protected override bool CanMove(Expression condition, LeftJoin below, Site site) =>
        site.Holds(LeftDecides, condition.IsDecidedBy(below.Left, below.Right.Possible)) && site.Holds(Stable, condition.Facts.IsStable);
}

/// <summary>MINUS and semi-joins only drop left solutions, each on its own, as a filter does.</summary>
internal sealed class PushFilterIntoMinus : FilterBelowRule<BinaryOperator>
{
    protected override bool CanMove(Expression condition, BinaryOperator below, Site site) => below is Minus or SemiJoin;
}

internal sealed class PushFilterThroughBind : FilterBelowRule<Extend>
{
    /// <summary>A use inside EXISTS counts too.</summary>
    private static readonly Guard IgnoresBoundVariable = new("ignores-bound-variable");

    /// <summary>Between two bindings, the filter would give BNODE("a") of one solution two different nodes.</summary>
    private static readonly Guard BindingIsStable = new("binding-is-stable");

    protected override bool CanMove(Expression condition, Extend below, Site site) =>
        site.Holds(IgnoresBoundVariable, !condition.Variables.Contains(below.Variable))
        && site.Holds(BindingIsStable, below.Expression.Facts.IsStable);
}

/// <summary>A condition on the keys keeps or drops a whole group, so it can as well be tested on the group's members.</summary>
internal sealed class PushFilterThroughGroup : FilterBelowRule<Group>
{
    private static readonly Guard ReadsOnlyKeys = new("reads-only-keys");

    /// <summary>Without keys there is one group even if no member is left.</summary>
    private static readonly Guard GroupHasKeys = new("group-has-keys");

    private static readonly Guard Stable = new("stable");

    protected override bool CanMove(Expression condition, Group below, Site site) =>
        site.Holds(ReadsOnlyKeys, (condition.Variables & (below.Possible | below.Input.Possible)).All(below.Keys.Contains))
        && site.Holds(GroupHasKeys, !below.Keys.IsEmpty)
        && site.Holds(Stable, condition.Facts.IsStable);
}

/// <summary>Moves a condition below a subquery's projection, DISTINCT or sorting.</summary>
/// <remarks>No condition above a projection can name what it hides, as that is another variable than its namesake.</remarks>
internal sealed class PushFilterIntoSubquery : FilterBelowRule<UnaryOperator>
{
    /// <summary>A slice would take other rows in the place of those that the filter drops.</summary>
    private static readonly Guard NoSlice = new("no-slice");

    /// <summary>Below DISTINCT, RAND() would be drawn for each duplicate.</summary>
    private static readonly Guard Stable = new("stable");

    protected override bool CanMove(Expression condition, UnaryOperator below, Site site) =>
        below is Project or Distinct or OrderBy or Slice
        && site.Holds(NoSlice, below is not (Slice or OrderBy { Limit: not null }))
        && site.Holds(Stable, condition.Facts.IsStable);
}

internal sealed class PushFilterIntoGraph : FilterBelowRule<GraphSelection>
{
    /// <summary>The name is bound only after the clause's pattern has been evaluated.</summary>
    private static readonly Guard NameIsNotNeeded = new("name-is-not-needed");

    /// <summary>Inside the clause, EXISTS would look in the named graph.</summary>
    private static readonly Guard ReadsNoGraph = new("reads-no-graph");

    protected override bool CanMove(Expression condition, GraphSelection below, Site site) =>
        site.Holds(NameIsNotNeeded, condition.IsDecidedBy(below.Input, below.Name.Variables))
        && site.Holds(ReadsNoGraph, !condition.Facts.HasExists);
}
