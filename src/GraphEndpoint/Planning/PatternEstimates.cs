using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning;

/// <summary>Estimates for the joins of any of up to 64 triple patterns. In a subset, bit i stands for pattern i. For one thread.</summary>
internal sealed class PatternEstimates(Seq<Cardinality> triples)
{
    public const int MostTriples = 64;

    private readonly Dictionary<ulong, Cardinality> known = new() { [0] = Cardinality.One };

    /// <summary>The rows of the join. Parts that share no variable multiply, and the empty subset has one row.</summary>
    public double RowsOf(ulong subset) => Of(subset).Rows;

    /// <summary>How many values a variable has in the join: at least one, and one if the subset does not bind it.</summary>
    public double DistinctOf(ulong subset, Variable variable) =>
        Math.Max(1, Math.Min(RowsOf(subset), Of(subset).Domains.GetValueOrDefault(variable, 1)));

    /// <summary>The same estimate, in the form that joins with those of other operators.</summary>
    public Cardinality Of(ulong subset) => known.TryGetValue(subset, out var estimate)
        ? estimate
        : known[subset] = Of(subset & (subset - 1)).Join(triples[System.Numerics.BitOperations.TrailingZeroCount(subset)]);
}
