using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning.Refining;

/// <summary>A grouping in two parts: steps that run on each morsel, and steps that put their results together.</summary>
internal sealed record PartialGroups(Seq<Step> Each, Seq<Step> All)
{
    private static readonly Constant Zero = new(new Literal("0", Xsd.Integer));

    /// <summary>Null if an aggregate cannot be put together from parts.</summary>
    public static PartialGroups? Of(GroupStep group, double partialRows, VariableFactory variables)
    {
        if (group.Aggregates.Any(each => each.Distinct || each.DependsOnOrder || each.IsSpatial)
            || group.Aggregates.Any(each => each.Function == AggregateFunction.CoalescePeriods)
            || group.Aggregates.Any(each => each.Arguments.Any(argument => !argument.Facts.IsStable)))
        {
            return null;
        }

        var (rowsOfPart, rows) = (variables.Create("rows"), variables.Create("rows"));
        List<Aggregate> parts = [new(rowsOfPart, AggregateFunction.CountRows, [])];
        List<Aggregate> totals = [new(rows, AggregateFunction.Sum, [rowsOfPart])];
        List<Step> averages = [];
        foreach (var aggregate in group.Aggregates)
        {
            // An error leaves a part unbound, and each function treats that as it does the error.
            var part = variables.Create("part");
            var isAverage = aggregate.Function == AggregateFunction.Avg;
            var total = isAverage ? variables.Create("sum") : aggregate.Result;
            parts.Add(aggregate with { Result = part, Function = isAverage ? AggregateFunction.Sum : aggregate.Function });
            totals.Add(new(total, aggregate.CountsDuplicates ? AggregateFunction.Sum : aggregate.Function, [part]));
            if (isAverage)
            {
                Expression quotient = new Call(Function.Divide, [total, rows]);
                var average = group.Keys.IsEmpty ? new Call(Function.If, [HasAny(rows), quotient, Zero]) : quotient;
                averages.Add(new BindStep(aggregate.Result, average) { EstimatedRows = group.EstimatedRows });
            }
        }

        // Without keys even an empty morsel has a group, whose MIN would pass for an error.
        Seq<Step> onlyFilled = group.Keys.IsEmpty ? [new FilterStep(HasAny(rowsOfPart)) { EstimatedRows = partialRows }] : [];
        return new(
            [new GroupStep(group.Keys, parts.ToSeq()) { EstimatedRows = partialRows }, .. onlyFilled],
            [group with { Aggregates = totals.ToSeq() }, .. averages]);
    }

    private static Call HasAny(Variable rows) => new(Function.Greater, [rows, Zero]);
}
