namespace GraphEndpoint.Planning.JoinOrdering;

/// <summary>Orders a join by always taking the unit that leaves the fewest rows, in the cheapest way.</summary>
internal static class GreedySearch
{
    /// <summary>About what a row costs the rest of a plan, which weighs the rows that a move leaves against its own cost.</summary>
    private const double RowBurden = 200;

    public static JoinOrder Run(JoinModel model)
    {
        var problem = model.Problem;
        var order = model.Start(problem.Root);
        var ways = new List<JoinOrder>(4);

        // By unit, its score for each incoming row when it was last tried.
        Span<double> scores = stackalloc double[problem.Units.Length];
        var scored = 0UL;
        while (order.Subset.Set != problem.All)
        {
            JoinOrder? best = null;
            var bestUnit = 0;
            var next = model.NextUnits(order.Subset, allowsTinyProducts: false);
            foreach (var unit in new Bits((next & ~scored) | BestOf(next & scored, scores)))
            {
                ways.Clear();
                model.Extend(order, unit, ways);
                var way = CheapestOf(ways);
                scores[unit] = ScoreOf(problem, order, way) / Math.Max(order.Subset.Rows, 1 / Cardinality.MostRows);
                if (best is null || scores[unit] < scores[bestUnit])
                {
                    (best, bestUnit) = (way, unit);
                }
            }

            scored = order.Before is null && order.Subset.Possible == 0 ? 0 : Untouched(problem, next, best!.Subset, order.Subset);
            order = best!;
        }

        return order;
    }

    /// <summary>A score changes little unless a move binds a variable of the unit, so only the best of the others is tried again.</summary>
    private static ulong Untouched(JoinProblem problem, ulong units, Subset after, Subset before)
    {
        foreach (var unit in new Bits(units))
        {
            units &= (problem.Units[unit].Possible & after.Possible & ~before.Possible) == 0 ? ~0UL : ~(1UL << unit);
        }

        return units;
    }

    private static ulong BestOf(ulong units, Span<double> scores)
    {
        var best = -1;
        foreach (var unit in new Bits(units))
        {
            best = best < 0 || scores[unit] < scores[best] ? unit : best;
        }

        return best < 0 ? 0 : 1UL << best;
    }

    private static double ScoreOf(JoinProblem problem, JoinOrder order, JoinOrder way)
    {
        var cost = (way.Cost - order.Cost) / problem.Share;
        if (way.Build is null && problem.Units[way.Unit] is OperandUnit operand)
        {
            // Most of an operand's cost is due wherever it stands, and is no reason to put it off. Going first may spare it a table.
            cost = Math.Min(cost, (order.Subset.Rows + way.Subset.Rows) * Costs.Seek);
            cost -= operand.StartsAfresh && order.Before is null && problem.IsAtStart ? Costs.OfBuild(operand.Rows) : 0;
        }

        return cost + (way.Subset.Rows * RowBurden);
    }

    private static JoinOrder CheapestOf(List<JoinOrder> ways)
    {
        var best = ways[0];
        foreach (var way in ways)
        {
            best = way.Cost < best.Cost || (way.Cost == best.Cost && best.Ascending == 0 && way.Ascending != 0) ? way : best;
        }

        return best;
    }
}
