using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>Keeps the wanted ends in the closure's order, so that each of its intervals is an interval of them.</summary>
internal sealed class RestrictedClosure(Closure closure, PositionSet ends) : IntervalRelation
{
    private readonly TermId[] nodes = Array.ConvertAll(ends.ToArray(), position => closure.NodesIn(new(position, position + 1))[0]);

    public override void Cut(int position, List<Interval> reached)
    {
        var kept = reached.Count;
        closure.Cut(position, reached);
        for (var index = kept; index < reached.Count; index++)
        {
            var interval = new Interval(ends.CountBefore(reached[index].Start), ends.CountBefore(reached[index].End));
            if (interval.Length > 0)
            {
                reached[kept++] = interval;
            }
        }

        reached.RemoveRange(kept, reached.Count - kept);
    }

    public override ReadOnlySpan<TermId> NodesIn(Interval interval) => nodes.AsSpan(interval.Start, interval.Length);
}
