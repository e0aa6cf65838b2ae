using GraphEndpoint.Planning.Spatial;

namespace GraphEndpoint.Planning.JoinOrdering;

internal enum JoinMove
{
    /// <summary>The rows that come in.</summary>
    Start,

    /// <summary>Passes the rows into a unit: a cut, a merge join, a contains check, a scan by subject, an operand or a condition.</summary>
    Pass,

    ScanByObject,

    /// <summary>Searches an R-tree, and follows a triple pattern from what it finds.</summary>
    Search,

    /// <summary>Evaluates an operand on its own, into a hash table.</summary>
    HashOperand,

    /// <summary>Probes a hash table that another order fills.</summary>
    HashJoin,
}

/// <summary>The variable that the last cut bound, while a contains check on it can still join that cut in an intersection.</summary>
/// <param name="Variable">Its bit, or none.</param>
/// <param name="FanOut">How many values the cut finds for a key.</param>
internal readonly record struct OpenCut(ulong Variable, double FanOut);

/// <summary>A way to join a subset of units, as its last move and the order before that. Immutable.</summary>
internal sealed class JoinOrder(JoinOrder? before, JoinMove move, Subset subset, double cost)
{
    public JoinOrder? Before { get; } = before;

    public JoinMove Move { get; } = move;

    public Subset Subset { get; } = subset;

    /// <summary>Of all moves so far.</summary>
    public double Cost { get; } = cost;

    /// <summary>The unit that the move adds, unless it is a hash join.</summary>
    public int Unit { get; init; }

    public ProbeMove? Probe { get; init; }

    public bool HasSearch => Probe is not null || Before?.HasSearch == true || Build?.HasSearch == true;

    public SpatialOperator OtherOperator => HasSearch ? SpatialOperator.Selection : SpatialOperator.Index;

    public JoinOrder? Build { get; init; }

    /// <summary>The bit of the variable on which the rows ascend, if that is of any use.</summary>
    public ulong Ascending { get; init; }

    public OpenCut Cut { get; init; }

    /// <summary>Whether no way to go on from another order of the same subset can beat the same way from this one.</summary>
    public bool Dominates(JoinOrder other) =>
        Cost <= other.Cost && (other.Ascending == 0 || Ascending == other.Ascending) && (other.Cut.Variable == 0 || Cut == other.Cut);
}
