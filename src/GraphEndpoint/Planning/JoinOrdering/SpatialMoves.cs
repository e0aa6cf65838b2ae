using System.Numerics;
using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning.JoinOrdering;

/// <summary>A search of an R-tree as a way into one unit of a join.</summary>
/// <param name="Probe">The search.</param>
/// <param name="Triples">The units of the patterns that follow it.</param>
/// <param name="Condition">The unit of its test.</param>
/// <param name="Binds">The bit of the variable that it binds.</param>
/// <param name="Reads">The variables of its window.</param>
internal sealed record ProbeMove(SpatialProbe Probe, ulong Triples, int Condition, ulong Binds, ulong Reads)
{
    public int Unit => BitOperations.TrailingZeroCount(Triples);
}

/// <summary>The spatial tests of a join: what each keeps of a subset's rows, and the searches that it allows.</summary>
internal sealed class SpatialMoves(JoinProblem problem, SpatialEstimator estimator)
{
    private readonly Dictionary<(int Condition, ulong Triples), double> shares = [];
    private readonly Dictionary<ulong, Seq<TriplePattern>> patterns = [];

    public List<ProbeMove> All { get; } = [];

    /// <summary>The searches that can be made for the rows of a subset.</summary>
    public IEnumerable<ProbeMove> From(Subset from, bool isMain) => All.Where(move =>
        (move.Binds & from.Possible) == 0 && (move.Reads & ~from.Certain) == 0 && (from.Set & move.Triples) == 0
        && (isMain || (problem.Units[move.Condition].CanBuild && problem.Units[move.Unit].CanBuild)));

    /// <summary>Unlike other conditions, a window keeps another share of each join: rivers do not lie where cities do.</summary>
    public double ShareOf(int condition, ulong set)
    {
        var key = (condition, set & problem.Triples);
        if (!shares.TryGetValue(key, out var share))
        {
            shares[key] = share = estimator.ShareOf(((ConditionUnit)problem.Units[condition]).Test!, PatternsOf(set));
        }

        return share;
    }

    public SearchEstimate Estimate(ProbeMove move, ulong from) => estimator.Of(move.Probe, PatternsOf(from | move.Triples));

    /// <summary>No order with a search costs less.</summary>
    public double LeastCost() =>
        All.Min(move => move.Reads == 0 && Estimate(move, 0) is var search ? search.Cost + Costs.OfSeeks(search.Hits) : 0) * problem.Share;

    private Seq<TriplePattern> PatternsOf(ulong set)
    {
        set &= problem.Triples;
        if (!patterns.TryGetValue(set, out var found))
        {
            var units = problem.Units.Where((_, index) => (set >> index & 1) != 0);
            patterns[set] = found = [.. units.Select(unit => ((TripleUnit)unit).Triple)];
        }

        return found;
    }
}
