using GraphEndpoint.Storage.Statistics;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>The positions from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct Interval(int Start, int End)
{
    public int Length => End - Start;

    public bool Contains(int position) => (uint)(position - Start) < (uint)Length;

    public bool Contains(Interval other) => other.Start >= Start && other.End <= End;
}

internal enum ClosureEncoding
{
    Forest,
    Intervals,
    CircularIntervals,
    IntervalLists,
}

/// <summary>Gives what a node reaches as intervals of an order of nodes. Immutable and thread-safe.</summary>
internal abstract class IntervalRelation
{
    /// <summary>The same relation for whole batches, if it is that simple.</summary>
    public virtual ForestAxis? Axis => null;

    /// <summary>Adds disjoint intervals, none of them empty, for the node at a position of the closure.</summary>
    public abstract void Cut(int position, List<Interval> reached);

    /// <summary>For an interval that <see cref="Cut"/> gave, or a part of one.</summary>
    public abstract ReadOnlySpan<TermId> NodesIn(Interval interval);
}

/// <summary>
/// The pairs of nodes that one or more edges connect, seen from one end: Cut1 of the reachability relation, or its Cut2.
/// </summary>
internal abstract class Closure : IntervalRelation
{
    private const int MostRestrictions = 32;

    public abstract ClosureEncoding Encoding { get; }

    /// <summary>Every position is below this.</summary>
    public abstract int Count { get; }

    /// <summary>Whether every node that has a position has an edge.</summary>
    public virtual bool IsTight => true;

    /// <summary>The results of <see cref="Restrict"/> that are worth keeping.</summary>
    public BoundedCache Restrictions { get; } = new(MostRestrictions);

    /// <summary>Negative for a term that is not among the nodes.</summary>
    public abstract int PositionOf(TermId node);

    public abstract bool Contains(int from, int to);

    /// <summary>The closure with only some of its ends, which is one side of a structural join.</summary>
    public virtual IntervalRelation Restrict(PositionSet ends) => new RestrictedClosure(this, ends);
}
