using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>Labels for edges among which no node has two parents. They serve both directions.</summary>
internal abstract class Forest
{
    protected Forest(Direction downward)
    {
        Downward = downward;
        Descendants = new DescendantClosure(this);
        Ancestors = new AncestorClosure(this);
    }

    /// <summary>The direction in which the edges lead from parent to child.</summary>
    public Direction Downward { get; }

    public abstract int Count { get; }

    public abstract long Bytes { get; }

    /// <inheritdoc cref="Closure.IsTight"/>
    public abstract bool IsTight { get; }

    private Closure Descendants { get; }

    private Closure Ancestors { get; }

    public Closure ClosureIn(Direction direction) => direction == Downward ? Descendants : Ancestors;

    public abstract int PositionOf(TermId node);

    public abstract ReadOnlySpan<TermId> NodesIn(Interval interval);

    /// <summary>Negative for a root.</summary>
    public abstract int ParentOf(int position);

    public abstract void AddDescendants(int position, List<Interval> descendants);

    public abstract bool IsAncestor(int ancestor, int descendant);

    /// <summary>Null unless each cut is one interval or one chain.</summary>
    /// <param name="isUpward">Whether it leads to the ancestors.</param>
    /// <param name="ends">The nodes that it may lead to; null for all.</param>
    protected virtual ForestAxis? AxisOf(bool isUpward, PositionSet? ends) => null;

    private abstract class ForestClosure(Forest forest, bool isUpward) : Closure
    {
        public override ForestAxis? Axis => field ??= Forest.AxisOf(isUpward, ends: null);

        public override ClosureEncoding Encoding => ClosureEncoding.Forest;

        public override int Count => Forest.Count;

        public override bool IsTight => Forest.IsTight;

        protected Forest Forest { get; } = forest;

        public override int PositionOf(TermId node) => Forest.PositionOf(node);

        public override ReadOnlySpan<TermId> NodesIn(Interval interval) => Forest.NodesIn(interval);

        public override IntervalRelation Restrict(PositionSet ends) => Forest.AxisOf(isUpward, ends) ?? base.Restrict(ends);
    }

    private sealed class DescendantClosure(Forest forest) : ForestClosure(forest, isUpward: false)
    {
        public override void Cut(int position, List<Interval> reached) => Forest.AddDescendants(position, reached);

        public override bool Contains(int from, int to) => Forest.IsAncestor(from, to);
    }

    private sealed class AncestorClosure(Forest forest) : ForestClosure(forest, isUpward: true)
    {
        public override void Cut(int position, List<Interval> reached)
        {
            for (var parent = Forest.ParentOf(position); parent >= 0; parent = Forest.ParentOf(parent))
            {
                reached.Add(new(parent, parent + 1));
            }
        }

        public override bool Contains(int from, int to) => Forest.IsAncestor(to, from);
    }
}
