using System.Numerics;
using GraphEndpoint.Planning.Spatial;

namespace GraphEndpoint.Planning.JoinOrdering;

/// <summary>Decides how much work the order of a join deserves. It is counted, not timed, so load changes no plan.</summary>
internal static class JoinSearch
{
    /// <summary>The share of a plan's estimated cost that may go into finding a better one.</summary>
    private const double BudgetShare = 0.2;

    // In nanoseconds, as costs are.
    private const double LargestBudget = 20e6;
    private const double FullBudget = 200e6;
    private const double MoveCost = 600;
    private const double PairCost = 5;
    private const double GreedyCost = 15_000;

    /// <summary>Fewer units are ordered faster than their order is looked up.</summary>
    private const int FewestCachedUnits = 3;

    public static JoinOrder Run(JoinModel model, PlannerKind kind, DatasetView data, CancellationToken cancellation)
    {
        if (kind == PlannerKind.Dp)
        {
            model.Operands.Refine();
            return Improve(model, Greedy(model), FullBudget, cancellation);
        }

        if (data.JoinOrders is not { } cache || model.Problem is { Units.Length: < FewestCachedUnits } or { Spatial: not null })
        {
            return InProportion(model, cancellation);
        }

        var shape = new JoinShape(model.Problem);
        if (cache.Find(shape) is not { } order)
        {
            cache.Add(shape, order = InProportion(model, cancellation));
        }

        return order;
    }

    private static JoinOrder InProportion(JoinModel model, CancellationToken cancellation)
    {
        var greedy = Greedy(model);
        if (greedy.Cost < Costs.WorthReplanning)
        {
            return greedy;
        }

        greedy = model.Operands.Refine() ? Greedy(model) : greedy;
        return Improve(model, greedy, Math.Min(greedy.Cost * BudgetShare, LargestBudget), cancellation);
    }

    /// <summary>The first move of a greedy order all but settles the spatial operator, so the other is tried too.</summary>
    private static JoinOrder Greedy(JoinModel model)
    {
        if (model is not { Spatial: SpatialOperator.Auto, Problem.Spatial: { All.Count: > 0 } searches })
        {
            return GreedySearch.Run(model);
        }

        // A small pattern often settles it before any search is looked at, which would take time too.
        var leastSearch = searches.LeastCost() + GreedyCost;
        var smallest = model.Problem.Units.Where(unit => unit is TripleUnit).Min(unit => unit.Rows);
        if (smallest * Costs.IndexedSeek < leastSearch && With(SpatialOperator.Selection) is var selection && selection.Cost < leastSearch)
        {
            return selection;
        }

        var order = GreedySearch.Run(model);
        return order.Cost >= Costs.WorthReplanning && With(order.OtherOperator) is var other && other.Cost < order.Cost ? other : order;

        JoinOrder With(SpatialOperator spatial) => GreedySearch.Run(new(model.Problem, model.Operands, spatial));
    }

    /// <summary>Each subset in the beam is extended by each unit, and paired with each other subset.</summary>
    private static JoinOrder Improve(JoinModel model, JoinOrder known, double budget, CancellationToken cancellation)
    {
        double units = BitOperations.PopCount(model.Problem.All & ~model.Problem.Eager & ~JoinProblem.Main);
        var beam = Math.Min(budget / (units * units * MoveCost), Math.Sqrt(budget / PairCost) / units);
        return beam < 1 ? known : new DynamicProgram(model, known, (int)beam, cancellation).Run();
    }
}
