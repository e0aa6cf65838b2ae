using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Paths;

/// <summary>Walks a path in one direction, and remembers the last walk, since consecutive rows often start at one node.</summary>
internal sealed class PathMatcher(PathWalk walk, GraphEdges edges)
{
    private readonly List<TermId> ends = [];
    private (TermId Start, TermId Graph, bool StartIsConstant, bool EndIsConstant) last;
    private (TermId Graph, TermId[] Nodes)? starts;
    private bool isSorted;

    /// <summary>Every node from which the path may lead somewhere.</summary>
    public TermId[] Starts()
    {
        if (starts?.Graph != edges.Graph)
        {
            var nodes = new HashSet<TermId>();
            if (walk.CanBeEmpty)
            {
                edges.AddAllNodes(nodes);
            }
            else
            {
                walk.AddStarts(nodes);
            }

            starts = (edges.Graph, [.. nodes]);
        }

        return starts.Value.Nodes;
    }

    /// <summary>The ends from one of <see cref="Starts"/>.</summary>
    public ReadOnlySpan<TermId> EndsFromNode(TermId node)
    {
        last = default;
        isSorted = false;
        ends.Clear();
        walk.Walk(node, ends);
        return CollectionsMarshal.AsSpan(ends);
    }

    /// <summary>The ends from any term.</summary>
    public ReadOnlySpan<TermId> EndsFrom(TermId start, bool startIsConstant, bool endIsConstant)
    {
        var request = (start, edges.Graph, startIsConstant, endIsConstant);
        if (request != last)
        {
            // Whoever took an edge is in the graph; for the others it has to be looked up.
            if (!EndsFromNode(start).ContainsAnyExcept(start) && walk.CanBeEmpty && !edges.IsNode(start))
            {
                ends.Clear();
                ends.AddRange(Enumerable.Repeat(start, walk.CountStays(startIsConstant, endIsConstant)));
            }

            last = request;
        }

        return CollectionsMarshal.AsSpan(ends);
    }

    /// <summary>How often the last walk reached an end.</summary>
    public int CountOf(TermId end)
    {
        var sorted = MemoryMarshal.Cast<TermId, ulong>(CollectionsMarshal.AsSpan(ends));
        if (last == default)
        {
            return sorted.Count(end.Bits);
        }

        if (!isSorted)
        {
            sorted.Sort();
            isSorted = true;
        }

        var found = sorted.BinarySearch(end.Bits);
        if (found < 0)
        {
            return 0;
        }

        var first = sorted[..found].LastIndexOfAnyExcept(end.Bits) + 1;
        var length = sorted[first..].IndexOfAnyExcept(end.Bits);
        return length < 0 ? sorted.Length - first : length;
    }

    public TermId EndAt(int index) => ends[index];
}
