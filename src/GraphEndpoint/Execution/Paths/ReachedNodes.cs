using System.Runtime.InteropServices;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage.Paths;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Paths;

/// <summary>What a closure reaches from one node after another: as intervals of its encoding if it has one, or else by a search.</summary>
internal sealed class ReachedNodes(RepeatedPath path, bool forward, GraphEdges edges, WantedEnds? wanted, QueryRun run)
{
    private readonly ClosureSource source = new(path, forward, edges, run);
    private readonly List<Interval> intervals = [];
    private readonly List<TermId> listed = [];
    private IntervalRelation? relation;
    private (IntervalRelation? Relation, Interval Interval) covered;
    private int nextInterval;
    private int nextListed;

    private PathMatcher Matcher => field ??= new(PathWalk.Compile(path, forward, edges, run), edges);

    /// <summary>Of what is still to be read.</summary>
    public long Count
    {
        get
        {
            long count = listed.Count - nextListed;
            for (var index = nextInterval; index < intervals.Count; index++)
            {
                count += intervals[index].Length;
            }

            return count;
        }
    }

    /// <summary>The whole relation for batches of starts, once there is one that needs no further checks.</summary>
    public ForestAxis? FindAxis() => source.Find() is { } closure ? (wanted is null ? closure : wanted.Restrict(closure, 0))?.Axis : null;

    public bool Reaches(TermId start, TermId end, bool startIsConstant, bool endIsConstant)
    {
        if (source.Find() is not { } closure)
        {
            Matcher.EndsFrom(start, startIsConstant, endIsConstant);
            return Matcher.CountOf(end) > 0;
        }

        var (from, to) = (closure.PositionOf(start), closure.PositionOf(end));
        return (from >= 0 && to >= 0 && closure.Contains(from, to))
            || (start == end && Stays(start, closure, from, startIsConstant || endIsConstant));
    }

    public void Open(TermId start, bool startIsConstant)
    {
        intervals.Clear();
        listed.Clear();
        nextInterval = nextListed = 0;
        if (source.Find() is not { } closure)
        {
            List(Matcher.EndsFrom(start, startIsConstant, endIsConstant: false));
            return;
        }

        var position = closure.PositionOf(start);
        if (position >= 0)
        {
            Cut(closure, position);
        }

        if (Stays(start, closure, position, startIsConstant) && (position < 0 || !closure.Contains(position, position)))
        {
            List([start]);
        }
    }

    /// <summary>Leaves out what lies within the last interval that was given. Of nested subtrees, that is all but the outermost.</summary>
    public void SkipCovered()
    {
        if (intervals is [var only])
        {
            nextInterval = covered.Relation == relation && covered.Interval.Contains(only) ? 1 : 0;
            covered = nextInterval == 0 ? (relation, only) : covered;
        }
    }

    public void ForgetCovered() => covered = default;

    /// <summary>Gives as many nodes as fit, and fewer only at the end.</summary>
    public int Read(Span<TermId> nodes)
    {
        var count = Math.Min(nodes.Length, listed.Count - nextListed);
        CollectionsMarshal.AsSpan(listed).Slice(nextListed, count).CopyTo(nodes);
        nextListed += count;
        while (count < nodes.Length && nextInterval < intervals.Count)
        {
            var (start, end) = intervals[nextInterval];
            var stop = Math.Min(end, start + (nodes.Length - count));
            relation!.NodesIn(new(start, stop)).CopyTo(nodes[count..]);
            count += stop - start;
            intervals[nextInterval] = new(stop, end);
            nextInterval += stop == end ? 1 : 0;
        }

        return count;
    }

    private void Cut(Closure closure, int position)
    {
        relation = wanted?.Restrict(closure, 0) ?? closure;
        relation.Cut(position, intervals);
        if (wanted is null || relation != closure)
        {
            return;
        }

        if (wanted.Restrict(closure, Count) is { } restricted)
        {
            intervals.Clear();
            (relation = restricted).Cut(position, intervals);
            return;
        }

        foreach (var interval in intervals)
        {
            List(closure.NodesIn(interval));
        }

        intervals.Clear();
    }

    private void List(ReadOnlySpan<TermId> nodes)
    {
        if (wanted is null)
        {
            listed.AddRange(nodes);
            return;
        }

        foreach (var node in nodes)
        {
            if (wanted.Contains(node))
            {
                listed.Add(node);
            }
        }
    }

    /// <summary>Whether the path of length zero matches. A variable ranges over the nodes of the graph only.</summary>
    private bool Stays(TermId node, Closure closure, int position, bool isConstant) =>
        path.AllowsZero && (isConstant || (position >= 0 && closure.IsTight) || edges.IsNode(node));
}
