using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning.Periods;

/// <summary>Decides whether a join starts from the period index, by sketching a plan with each search and one without.</summary>
internal static class PeriodPlanner
{
    /// <summary>The sketch with one search tries the others after it.</summary>
    private const int MostSearches = 4;

    /// <summary>Each sketch plans the operands again, so sketches within sketches would multiply with every level of nesting.</summary>
    private const int LargestSketchedOperands = 32;

    /// <summary>If it appends nothing, it leaves the work without its searches.</summary>
    public static bool TryAppend(Planner planner, Pipeline pipeline, JoinWork work)
    {
        if (!work.Conditions.Exists(PeriodSearch.IsOne))
        {
            return false;
        }

        var offered = work.Conditions.Select(PeriodSearch.Of).OfType<PeriodSearch>();
        List<PeriodSearch> searches = [.. offered.Where(search => !pipeline.Possible.Contains(search.Holder.Subject)).Take(MostSearches)];
        work.Conditions.RemoveAll(PeriodSearch.IsOne);
        if (searches.Count == 0 || !planner.Data.Tuning.Indexes.HasFlag(Indexes.Periods)
            || (planner.IsSketch && work.Operands.Sum(operand => operand.Facts.Size) > LargestSketchedOperands))
        {
            return false;
        }

        var route = Choose(planner, pipeline, work, searches);
        route?.Append(planner, pipeline);
        return route is not null;
    }

    private static PeriodRoute? Choose(Planner planner, Pipeline pipeline, JoinWork work, List<PeriodSearch> searches)
    {
        var isForced = planner.Data.Tuning.IsEager;
        var plain = Sketch(planner, pipeline, (sketcher, branch) => sketcher.Joins.Append(branch, work.Copy()));
        if (!isForced && plain.Cost.Total + (plain.Rows * Costs.Seek) < Costs.WorthReplanning)
        {
            return null;
        }

        var searching = work.Copy();
        searching.Conditions.AddRange(searches.Select(search => search.Condition));
        var (best, leastCost) = (default(PeriodRoute), double.PositiveInfinity);
        foreach (var route in searches.Select(search => PeriodRoute.Of(search, pipeline, searching, planner.Data)).OfType<PeriodRoute>())
        {
            // The plain plan takes the two comparisons for independent, so the route knows better how many rows a limit may cut off.
            var sketch = Sketch(planner, pipeline, route.Append);
            var share = pipeline.Outlook.ShareOf(sketch.Rows);
            var laterCost = route.IsClosed ? 0 : Costs.OptionalEnd;
            var cost = sketch.CostOf(share, laterCost);
            if (cost < leastCost && (isForced || cost < plain.CostOf(share, laterCost)))
            {
                (best, leastCost) = (route, cost);
            }
        }

        return best;
    }

    private static Price Sketch(Planner planner, Pipeline pipeline, Action<Planner, Pipeline> append)
    {
        var branch = pipeline.Branch();
        append(planner.Sketch(), branch);
        return new(Costs.OfPipeline(branch.Steps, pipeline.Estimate.Rows), branch.Estimate.Rows);
    }

    private readonly record struct Price(PipelineCost Cost, double Rows)
    {
        public double CostOf(double share, double laterCostOfRow) => Cost.Fixed + ((Cost.Streaming + (Rows * laterCostOfRow)) * share);
    }
}
