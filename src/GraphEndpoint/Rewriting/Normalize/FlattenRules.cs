using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Normalize;

/// <summary>Makes nested joins one, which leaves their order and grouping to the planner.</summary>
internal sealed class FlattenJoin : Rule<Join>
{
    protected override Operator? Apply(Join node, Site site) => node.Inputs.FindIndex(input => input is Join) < 0
        ? null
        : new Join(node.Inputs.SelectMany(input => input is Join inner ? inner.Inputs : [input]).ToSeq());
}

internal sealed class FlattenUnion : Rule<Union>
{
    protected override Operator? Apply(Union node, Site site) => node.Inputs.FindIndex(input => input is Union) < 0
        ? null
        : new Union(node.Inputs.SelectMany(input => input is Union inner ? inner.Inputs : [input]).ToSeq());
}

/// <summary>Joining with the one empty solution changes nothing. <c>GRAPH ?g {}</c> is no unit, and stays.</summary>
internal sealed class DropUnitJoin : Rule<Join>
{
    protected override Operator? Apply(Join node, Site site) =>
        node.Inputs.FindIndex(IsUnit) < 0 ? null : Join.Of(node.Inputs.Keep(input => !IsUnit(input)));

    private static bool IsUnit(Operator input) => input is GraphPattern { IsUnit: true };
}

internal sealed class MergeFilters : Rule<Filter>
{
    protected override Operator? Apply(Filter node, Site site) =>
        node.Input is Filter inner ? new Filter(inner.Input, [.. inner.Conditions, .. node.Conditions]) : null;
}
