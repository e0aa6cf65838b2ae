using System.Numerics;

namespace GraphEndpoint.Planning.JoinOrdering;

/// <summary>
/// Finds the cheapest order of a join from those of its subsets, the smaller first. For each subset it keeps the orders that no
/// other dominates. The result is the model's optimum, unless some size has more subsets worth keeping than the beam is wide.
/// </summary>
/// <param name="model">The moves and their costs.</param>
/// <param name="known">A whole order. Nothing that costs as much is kept.</param>
/// <param name="beam">How many subsets of each size are extended, for the main pipeline and again for build sides.</param>
/// <param name="cancellation">Is checked for each subset.</param>
internal sealed class DynamicProgram(JoinModel model, JoinOrder known, int beam, CancellationToken cancellation)
{
    private readonly JoinProblem problem = model.Problem;
    private readonly Dictionary<ulong, Entry> entries = [];

    /// <summary>The subsets by size, with the build sides of each size before the main pipeline's, which may probe them.</summary>
    private readonly List<Entry>?[] levels = new List<Entry>?[2 * (model.Problem.Units.Length + 1)];
    private readonly List<Entry> probes = [];
    private readonly List<Entry> builds = [];
    private readonly List<JoinOrder> ways = [];
    private JoinOrder best = known;

    public JoinOrder Run()
    {
        Offer(model.Start(problem.Root));
        if (problem.Root != 0 && model.MayHash)
        {
            Offer(model.Start(0));
        }

        for (var level = 0; level < levels.Length; level++)
        {
            foreach (var entry in levels[level] is { } subsets ? Narrow(subsets) : [])
            {
                cancellation.ThrowIfCancellationRequested();
                Extend(entry);
                if (model.MayHash)
                {
                    Pair(entry, size: level / 2);
                }
            }
        }

        return best;
    }

    private void Extend(Entry entry)
    {
        foreach (var unit in new Bits(model.NextUnits(entry.Subset, allowsTinyProducts: true)))
        {
            ways.Clear();
            foreach (var order in entry.Orders)
            {
                model.Extend(order, unit, ways);
            }

            foreach (var way in ways)
            {
                Offer(way);
            }
        }
    }

    /// <summary>Hash-joins a finished subset with each that was finished before it, both ways round.</summary>
    private void Pair(Entry entry, int size)
    {
        foreach (var build in builds)
        {
            HashJoin(entry, build);
        }

        // A table of one unit is among that unit's own moves.
        if (size > 1 && model.CanBuild(entry.Subset) && entry.Cheapest.Cost + Costs.OfBuild(entry.Subset.Rows) < best.Cost)
        {
            foreach (var probe in probes)
            {
                HashJoin(probe, entry);
            }

            builds.Add(entry);
        }

        probes.Add(entry);
    }

    private void HashJoin(Entry probe, Entry build)
    {
        if (model.CanHashJoin(probe.Subset, build.Subset) && probe.Cheapest.Cost + build.Cheapest.Cost < best.Cost)
        {
            foreach (var order in probe.Orders)
            {
                Offer(model.HashJoin(order, build.Cheapest));
            }
        }
    }

    private void Offer(JoinOrder order)
    {
        var set = order.Subset.Set;
        if (order.Cost >= best.Cost)
        {
            return;
        }

        if (set == problem.All)
        {
            best = order;
        }
        else if (entries.TryGetValue(set, out var entry))
        {
            entry.Add(order);
        }
        else
        {
            var size = BitOperations.PopCount(set & ~problem.Eager & ~JoinProblem.Main);
            (levels[(2 * size) + ((set & JoinProblem.Main) == 0 ? 0 : 1)] ??= []).Add(entries[set] = new(order));
        }
    }

    private List<Entry> Narrow(List<Entry> level) => level.Count <= beam
        ? level
        : [.. level.OrderBy(entry => entry.Cheapest.Cost + (entry.Subset.Rows * Costs.Seek * model.ShareOf(entry.Subset))).Take(beam)];

    private sealed class Entry(JoinOrder first)
    {
        public Subset Subset { get; } = first.Subset;

        public List<JoinOrder> Orders { get; } = [first];

        public JoinOrder Cheapest { get; private set; } = first;

        public void Add(JoinOrder order)
        {
            foreach (var other in Orders)
            {
                if (other.Dominates(order))
                {
                    return;
                }
            }

            for (var index = Orders.Count - 1; index >= 0; index--)
            {
                if (order.Dominates(Orders[index]))
                {
                    Orders.RemoveAt(index);
                }
            }

            Orders.Add(order);
            Cheapest = order.Cost < Cheapest.Cost ? order : Cheapest;
        }
    }
}
