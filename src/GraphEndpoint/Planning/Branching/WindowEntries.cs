using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning.Branching;

/// <summary>A search of an R-tree, and the order of a component's patterns from there. That order's cost includes the search.</summary>
internal sealed record WindowEntry(SpatialProbe Probe, SearchEstimate Search, PatternOrder Order)
{
    public bool IsSettled(Expression condition) => Probe.IsExact && condition == Probe.Test.Condition;
}

/// <summary>Prices each R-tree window as the root of a component's branching.</summary>
internal sealed class WindowEntries(Planner planner, List<Expression> conditions)
{
    /// <summary>Null if the order without a window is cheaper.</summary>
    public WindowEntry? Choose(Pipeline pipeline, GraphPattern component, PatternOrder without)
    {
        var hint = planner.Data.Tuning.Spatial;
        if (conditions.Count == 0 || hint == SpatialOperator.Selection)
        {
            return null;
        }

        var entries =
            from test in conditions.Select(planner.Estimator.Spatial.TestOf).OfType<SpatialTest>()
            from probe in SpatialProbe.All(test, component.Triples)
            where !pipeline.Possible.Contains(probe.Target) && probe.Window.Variables.IsSubsetOf(pipeline.Certain)
            select Price(probe, pipeline, component);
        return entries.MinBy(entry => entry.Order.Cost) is { } best && (hint == SpatialOperator.Index || best.Order.Cost < without.Cost)
            ? best
            : null;
    }

    private WindowEntry Price(SpatialProbe probe, Pipeline pipeline, GraphPattern component)
    {
        var search = planner.Estimator.Spatial.Of(probe, component.Triples);
        var entry = new WindowEntry(probe, search, new([], 0, 0));
        var found = pipeline.Estimate.Times(search.Hits).With(probe.Target, PointIndexes.Of(probe, planner.Data.Snapshot)?.Count ?? 0);
        var others = conditions.FindAll(condition => !entry.IsSettled(condition));
        var bound = pipeline.Possible.With(probe.Target);
        var order = new CutContainsPlanner(component.Triples, others, bound, found, planner.Estimator, planner.Cancellation).Plan();
        return entry with { Order = order with { Cost = order.Cost + (pipeline.Estimate.Rows * search.Cost) } };
    }
}
