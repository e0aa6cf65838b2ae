using System.Runtime.InteropServices;

namespace GraphEndpoint.Storage.Paths;

/// <summary>For each component of a graph, the components that it reaches, as ascending intervals with room between them.</summary>
internal sealed class IntervalLists
{
    /// <summary>Beyond these, the lists take more memory, or longer to make, than searching is worth.</summary>
    private const int MostIntervalsPerEdge = 4;
    private const int MostMergedPerEdge = 32;
    private const int Allowance = 1 << 16;

    private readonly List<Interval> intervals = [];
    private readonly List<int> ends = [0];

    public int Count => ends.Count - 1;

    public int IntervalCount => intervals.Count;

    public ReadOnlySpan<Interval> this[int component] => CollectionsMarshal.AsSpan(intervals)[ends[component]..ends[component + 1]];

    /// <summary>Null if they would be too long.</summary>
    public static IntervalLists? Of(Condensation graph, CancellationToken cancellation)
    {
        var (lists, parts) = (new IntervalLists(), new List<Interval>());
        var lastTaker = new int[graph.Count];
        var workLeft = Allowance + ((long)MostMergedPerEdge * graph.EdgeCount);
        for (var component = 0; component < graph.Count; component++)
        {
            cancellation.ThrowIfCancellationRequested();
            parts.Clear();
            foreach (var member in graph.MembersOf(component))
            {
                foreach (var successor in graph.SuccessorsOf(member))
                {
                    var next = graph.ComponentOf[successor];
                    if (lastTaker[next] != component + 1)
                    {
                        lastTaker[next] = component + 1;
                        parts.AddRange(next == component ? [] : lists[next]);
                        parts.Add(new(next, next + 1));
                    }
                }
            }

            lists.Add(parts);
            workLeft -= parts.Count;
            if (workLeft < 0 || lists.IntervalCount > Allowance + ((long)MostIntervalsPerEdge * graph.EdgeCount))
            {
                return null;
            }
        }

        return lists;
    }

    /// <summary>Adds the next component's list, from intervals that may overlap and come in any order.</summary>
    public void Add(List<Interval> parts)
    {
        parts.Sort(static (left, right) => left.Start.CompareTo(right.Start));
        foreach (var part in parts)
        {
            if (intervals.Count > ends[^1] && part.Start <= intervals[^1].End)
            {
                intervals[^1] = intervals[^1] with { End = Math.Max(intervals[^1].End, part.End) };
            }
            else
            {
                intervals.Add(part);
            }
        }

        ends.Add(intervals.Count);
    }

    public void Renumber(Func<int, int> bound)
    {
        foreach (ref var interval in CollectionsMarshal.AsSpan(intervals))
        {
            interval = new(bound(interval.Start), bound(interval.End));
        }
    }
}
