using GraphEndpoint.Storage.Paths;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Paths;

/// <summary>A repetition that reads its ends from an encoded closure, and searches for as long as there is none.</summary>
internal sealed class EncodedWalk(PathWalk search, ClosureSource source, GraphEdges edges) : PathWalk
{
    private readonly List<Interval> intervals = [];

    public override void Walk(TermId start, List<TermId> ends)
    {
        if (source.Find() is not { } closure)
        {
            var before = ends.Count;
            search.Walk(start, ends);
            source.Searched(ends.Count - before);
            return;
        }

        var position = closure.PositionOf(start);
        if (CanBeEmpty && (position < 0 || !closure.Contains(position, position)))
        {
            ends.Add(start);
        }

        intervals.Clear();
        if (position >= 0)
        {
            closure.Cut(position, intervals);
        }

        foreach (var interval in intervals)
        {
            ends.AddRange(closure.NodesIn(interval));
        }

        edges.Charge(ends.Count);
    }

    public override void AddStarts(HashSet<TermId> starts) => search.AddStarts(starts);

    public override int CountStays(bool startIsConstant, bool endIsConstant) => search.CountStays(startIsConstant, endIsConstant);
}
