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

/// <summary>The one empty solution adds nothing to a row, whether or not the conditions accept it.</summary>
internal sealed class DropUnitOptional : Rule<LeftJoin>
{
    protected override Operator? Apply(LeftJoin node, Site site) => node.Right is GraphPattern { IsUnit: true } ? node.Left : null;
}

internal sealed class MergeSlices : Rule<Slice>
{
    protected override Operator? Apply(Slice node, Site site)
    {
        if (node.Input is not Slice inner || inner.Offset > long.MaxValue - node.Offset)
        {
            return null;
        }

        var remaining = inner.Limit is { } limit ? Math.Max(0, limit - node.Offset) : (long?)null;
        return new Slice(inner.Input, inner.Offset + node.Offset, node.Limit is null || remaining < node.Limit ? remaining : node.Limit);
    }
}

/// <summary>Removes a projection, so that other rules see through a subquery. Its flow still carries only what is needed.</summary>
internal sealed class FlattenSubquery : Rule<Project>
{
    /// <summary>DISTINCT would come to compare the hidden variables too.</summary>
    private static readonly Guard HiddenStaysUnseen = new("hidden-stays-unseen");

    protected override Operator? Apply(Project node, Site site) =>
        site.Holds(HiddenStaysUnseen, site.Usage.Needed(node.Input.Possible - node.Variables).IsEmpty) ? node.Input : null;
}
