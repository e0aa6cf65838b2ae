using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Statistics;

namespace GraphEndpoint.Planning;

/// <summary>What is known of one triple pattern: its rows, and an end for each of its variables.</summary>
internal sealed record TripleEstimate(double Rows, PatternEnd[] Ends)
{
    public Cardinality Cardinality => field ??= new(Rows, Domains()) { Ends = Ends };

    private Dictionary<Variable, double> Domains()
    {
        var domains = new Dictionary<Variable, double>(Ends.Length);
        foreach (var end in Ends)
        {
            domains[end.Variable] = end.Domain;
        }

        return domains;
    }
}

/// <summary>A variable of a triple pattern. The numbers are those of the snapshot, unmerged changes included.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Rows">The pattern's rows.</param>
/// <param name="Distinct">The variable's values among them; at least one.</param>
/// <param name="Domain">From how many values those are taken to be drawn, where no sample tells.</param>
internal sealed record PatternEnd(Variable Variable, double Rows, double Distinct, double Domain)
{
    /// <summary>Its stored values; null if they lie in no one column, or say too little about the present ones.</summary>
    public KeyColumn? Column { get; init; }

    /// <summary>Those of the column's generation.</summary>
    public DataStatistics? Statistics { get; init; }

    /// <summary>What a key's rows in the column must be multiplied by, to get its rows in the pattern.</summary>
    public double DegreeScale { get; init; } = 1;

    /// <summary>The relation, if the predicate is a constant and the other end is not.</summary>
    public Relation? Relation { get; init; }

    public Direction Direction { get; init; }

    /// <summary>Comes from the pattern's constants, and so breaks ties whatever the order and the names in the query.</summary>
    public (ulong Predicate, ulong Constant) Rank { get; init; }

    /// <summary>The share of all pairs of rows that agree. Both ends must have a column and rows.</summary>
    public double SelectivityWith(PatternEnd other) => other.Precedes(this)
        ? other.SelectivityWith(this)
        : Statistics!.OverlapOf(Column!, other.Column!).FanOut * other.DegreeScale / other.Rows;

    /// <summary>Puts first the end whose sample is best for a join: of those with a column, the one with the fewest values.</summary>
    public bool Precedes(PatternEnd other)
    {
        if (Column is null != other.Column is null)
        {
            return other.Column is null;
        }

        return Distinct != other.Distinct ? Distinct < other.Distinct
            : Rows != other.Rows ? Rows < other.Rows
            : Domain != other.Domain ? Domain < other.Domain
            : Rank.Predicate != other.Rank.Predicate ? Rank.Predicate < other.Rank.Predicate
            : Rank.Constant != other.Rank.Constant ? Rank.Constant < other.Rank.Constant
            : Direction < other.Direction;
    }
}
