using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Simplify;

/// <summary>BIND keeps every row, so one that nobody reads does nothing.</summary>
internal sealed class DropUnusedBind : Rule<Extend>
{
    private static readonly Guard Unread = new("unread");

    protected override Operator? Apply(Extend node, Site site) =>
        site.Holds(Unread, site.Usage.Needed([node.Variable]).IsEmpty) ? node.Input : null;
}

/// <summary>The groups stay as they are, whatever is computed for them.</summary>
internal sealed class DropUnusedAggregate : Rule<Group>
{
    private static readonly Guard Unread = new("unread");

    protected override Operator? Apply(Group node, Site site) =>
        node.Aggregates.Keep(each => !site.Holds(Unread, site.Usage.Needed([each.Result]).IsEmpty)) is var kept
        && kept.Count < node.Aggregates.Count
            ? node with { Aggregates = kept }
            : null;
}

/// <summary>Drops the columns of inline data that nobody reads, and keeps its rows.</summary>
internal sealed class DropUnusedColumn : Rule<Values>
{
    private static readonly Guard Unread = new("unread");

    protected override Operator? Apply(Values node, Site site)
    {
        if (node is { Variables.IsEmpty: true, Rows.Count: 1 })
        {
            return GraphPattern.Unit;
        }

        var kept = Enumerable.Range(0, node.Variables.Count)
            .Where(column => !site.Holds(Unread, site.Usage.Needed([node.Variables[column]]).IsEmpty))
            .ToSeq();
        return kept.Count < node.Variables.Count
            ? new Values(kept.Map(column => node.Variables[column]), node.Rows.Map(row => kept.Map(column => row[column])))
            : null;
    }
}

/// <summary>OPTIONAL keeps each left solution at least once, so it shows only in what it binds and in duplicates.</summary>
internal sealed class DropUnusedOptional : Rule<LeftJoin>
{
    private static readonly Guard Unread = new("unread");

    private static readonly Guard DuplicatesDoNotCount = new("duplicates-do-not-count");

    protected override Operator? Apply(LeftJoin node, Site site) =>
        site.Holds(DuplicatesDoNotCount, !site.Usage.CountsDuplicates)
        && site.Holds(Unread, site.Usage.Needed(node.Right.Possible - node.Left.Certain).IsEmpty)
            ? node.Left
            : null;
}

internal sealed class DropUnusedOrder : Rule<OrderBy>
{
    /// <summary>A slice above picks its rows by the order, even if ASK or a count is all that is left of them.</summary>
    private static readonly Guard OrderUnseen = new("order-unseen");

    protected override Operator? Apply(OrderBy node, Site site) =>
        node.Limit is null && site.Holds(OrderUnseen, !site.Usage.KeepsOrder) ? node.Input : null;
}

/// <summary>Drops DISTINCT where there can be no duplicates, or where it only matters whether there is a solution.</summary>
internal sealed class DropRedundantDistinct : Rule<Distinct>
{
    private static readonly Guard DuplicatesCannotShow = new("duplicates-cannot-show");

    protected override Operator? Apply(Distinct node, Site site) =>
        site.Holds(DuplicatesCannotShow, node.Input.IsUniqueOn(node.Possible) || site.Usage.OnlyTestsExistence(node)) ? node.Input : null;
}

/// <summary>Sorting, projecting or deduplicating the one empty solution leaves it as it is.</summary>
internal sealed class DropUnitInput : Rule<UnaryOperator>
{
    protected override Operator? Apply(UnaryOperator node, Site site) =>
        node is { Input: GraphPattern { IsUnit: true } } and (Project or Distinct or OrderBy { Limit: not 0 }) ? node.Input : null;
}

/// <summary>A union with an empty group always has a solution, which settles it if nothing more is asked.</summary>
internal sealed class CollapseUnitUnion : Rule<Union>
{
    /// <summary>Otherwise both the empty solution and those of the other branches are part of the answer.</summary>
    private static readonly Guard OnlyExistenceCounts = new("only-existence-counts");

    protected override Operator? Apply(Union node, Site site) =>
        node.Inputs.FindIndex(branch => branch is GraphPattern { IsUnit: true }) >= 0
        && site.Holds(OnlyExistenceCounts, site.Usage.OnlyTestsExistence(node))
            ? GraphPattern.Unit
            : null;
}
