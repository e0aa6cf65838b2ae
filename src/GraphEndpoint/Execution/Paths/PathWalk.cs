using System.Runtime.InteropServices;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Paths;

/// <summary>A property path compiled for one direction, with its inversions pushed down to the edges.</summary>
internal abstract class PathWalk
{
    public bool CanBeEmpty { get; private set; }

    public static PathWalk Compile(PropertyPath path, bool forward, GraphEdges edges, QueryRun run) =>
        Compile(path, forward, edges, run, enclosing: null);

    private static PathWalk Compile(PropertyPath path, bool forward, GraphEdges edges, QueryRun run, Search? enclosing)
    {
        var terms = run.Terms;
        var search = enclosing ?? (path is RepeatedPath ? new Search() : null);
        PathWalk walk = path switch
        {
            LinkPath link => new Edge(terms.IdOf(link.Predicate), [], forward, edges),
            NegatedPropertySet set => new Edge(TermId.Unbound, [.. set.Excluded.Select(terms.IdOf)], forward, edges),
            InversePath inverse => Compile(inverse.Path, !forward, edges, run, search),
            SequencePath sequence => new Sequence([.. (forward ? sequence.Steps : sequence.Steps.Reverse()).Select(Part)]),
            AlternativePath alternative => new Alternative([.. alternative.Choices.Select(Part)]),
            RepeatedPath repeated => new Repetition(Part(repeated.Path), repeated, edges, search!, isOutermost: enclosing is null),
            _ => throw new ArgumentException($"Unknown path: {path}", nameof(path)),
        };
        if (enclosing is null && run.Data.Tuning.Indexes.HasFlag(Indexes.Reachability) && ClosurePath.IsClosure(path))
        {
            walk = new EncodedWalk(walk, new((RepeatedPath)path, forward, edges, run), edges);
        }

        walk.CanBeEmpty = path.CanBeEmpty();
        return walk;

        PathWalk Part(PropertyPath part) => Compile(part, forward, edges, run, search);
    }

    /// <summary>Adds the ends reached from a node of the graph, each as often as the standard counts it.</summary>
    public abstract void Walk(TermId start, List<TermId> ends);

    /// <summary>Adds every node from which the path can leave along an edge, and perhaps some more.</summary>
    public abstract void AddStarts(HashSet<TermId> starts);

    /// <summary>
    /// How often a term that is not in the graph reaches itself. Only a constant does, since a variable ranges over the
    /// graph's nodes; so does the variable between two steps of a sequence.
    /// </summary>
    public abstract int CountStays(bool startIsConstant, bool endIsConstant);

    private sealed class Edge(TermId predicate, TermId[] excluded, bool forward, GraphEdges edges) : PathWalk
    {
        public override void Walk(TermId start, List<TermId> ends) => edges.Follow(start, predicate, excluded, forward, ends);

        public override void AddStarts(HashSet<TermId> starts) => edges.Follow(TermId.Unbound, predicate, excluded, !forward, starts);

        public override int CountStays(bool startIsConstant, bool endIsConstant) => 0;
    }

    private sealed class Sequence(PathWalk[] steps) : PathWalk
    {
        private List<TermId> reached = [];
        private List<TermId> next = [];

        public override void Walk(TermId start, List<TermId> ends)
        {
            reached.Clear();
            reached.Add(start);
            foreach (var step in steps)
            {
                next.Clear();
                foreach (var node in reached)
                {
                    step.Walk(node, next);
                }

                (reached, next) = (next, reached);
            }

            ends.AddRange(reached);
        }

        public override void AddStarts(HashSet<TermId> starts)
        {
            foreach (var step in steps)
            {
                step.AddStarts(starts);
                if (!step.CanBeEmpty)
                {
                    break;
                }
            }
        }

        public override int CountStays(bool startIsConstant, bool endIsConstant) => steps
            .Select((step, index) => step.CountStays(startIsConstant && index == 0, endIsConstant && index == steps.Length - 1))
            .Aggregate((product, count) => product * count);
    }

    private sealed class Alternative(PathWalk[] choices) : PathWalk
    {
        public override void Walk(TermId start, List<TermId> ends)
        {
            foreach (var choice in choices)
            {
                choice.Walk(start, ends);
            }
        }

        public override void AddStarts(HashSet<TermId> starts) => Array.ForEach(choices, choice => choice.AddStarts(starts));

        public override int CountStays(bool startIsConstant, bool endIsConstant) =>
            choices.Sum(choice => choice.CountStays(startIsConstant, endIsConstant));
    }

    /// <summary>Counts the walks of an outermost repetition.</summary>
    private sealed class Search
    {
        public long Number { get; set; }
    }

    /// <summary>A breadth-first search that uses its own output as the queue.</summary>
    /// <remarks>
    /// The outermost gives each end once, so one inside it need not give again what it has given during the same search.
    /// Starting afresh each time would take time exponential in the nesting.
    /// </remarks>
    private sealed class Repetition(PathWalk step, RepeatedPath path, GraphEdges edges, Search search, bool isOutermost) : PathWalk
    {
        private readonly List<TermId> neighbours = [];
        private readonly NodeSet visited = new(edges.TermCount);
        private long searchOfVisited;

        public override void Walk(TermId start, List<TermId> ends)
        {
            search.Number += isOutermost ? 1 : 0;
            if (searchOfVisited != search.Number)
            {
                searchOfVisited = search.Number;
                visited.Clear();
            }

            if (path.AllowsZero && visited.Add(start))
            {
                ends.Add(start);
            }

            var next = ends.Count;
            Visit(start, ends);
            while (path.AllowsMany && next < ends.Count)
            {
                Visit(ends[next++], ends);
            }

            edges.Charge(ends.Count);
        }

        public override void AddStarts(HashSet<TermId> starts) => step.AddStarts(starts);

        public override int CountStays(bool startIsConstant, bool endIsConstant)
        {
            var stays = path.AllowsZero || step.CountStays(startIsConstant, endIsConstant && !startIsConstant) > 0;
            return stays && (startIsConstant || endIsConstant) ? 1 : 0;
        }

        private void Visit(TermId node, List<TermId> ends)
        {
            neighbours.Clear();
            step.Walk(node, neighbours);
            foreach (var neighbour in CollectionsMarshal.AsSpan(neighbours))
            {
                if (visited.Add(neighbour))
                {
                    ends.Add(neighbour);
                }
            }
        }
    }
}
