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
        while (order.Subset.Set != problem.All)
        {
            JoinOrder? best = null;
            var bestScore = 0.0;
            foreach (var unit in new Bits(model.NextUnits(order.Subset, allowsTinyProducts: false)))
            {
                ways.Clear();
                model.Extend(order, unit, ways);
                var way = CheapestOf(ways);
                var score = ScoreOf(problem, order, way);
                if (best is null || score < bestScore)
                {
                    (best, bestScore) = (way, score);
                }
            }

            order = best!;
        }

        return order;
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
