namespace GraphEndpoint.Planning.Branching;

internal readonly record struct WeightedEdge(int From, int To, double Weight);

/// <summary>Edmonds' algorithm: the heaviest set of edges that has no cycle and enters each node at most once.</summary>
/// <remarks>Contracts all cycles of a round at once, and takes O(nodes × edges) at worst.</remarks>
internal static class MaximumBranching
{
    public const int None = -1;

    /// <summary>For each node, the index of the chosen edge that enters it, or <see cref="None"/>.</summary>
    public static int[] Find(int nodeCount, IReadOnlyList<WeightedEdge> edges)
    {
        var contractions = new Stack<Contraction>();
        var entering = HeaviestEntering(nodeCount, edges);
        while (FindCycles(edges, entering) is { Count: > 0 } cycles)
        {
            var contraction = new Contraction(edges, entering, cycles);
            contractions.Push(contraction);
            edges = contraction.Edges;
            entering = HeaviestEntering(contraction.NodeCount, edges);
        }

        while (contractions.TryPop(out var contraction))
        {
            entering = contraction.Expand(entering);
        }

        return entering;
    }

    /// <summary>Ties go to the smaller source, then to the earlier edge.</summary>
    private static int[] HeaviestEntering(int nodeCount, IReadOnlyList<WeightedEdge> edges)
    {
        var entering = Filled(nodeCount);
        for (var index = 0; index < edges.Count; index++)
        {
            var edge = edges[index];
            if (edge.Weight <= 0 || edge.From == edge.To)
            {
                continue;
            }

            var best = entering[edge.To];
            if (best == None || edge.Weight > edges[best].Weight || (edge.Weight == edges[best].Weight && edge.From < edges[best].From))
            {
                entering[edge.To] = index;
            }
        }

        return entering;
    }

    private static List<List<int>> FindCycles(IReadOnlyList<WeightedEdge> edges, int[] entering)
    {
        var cycles = new List<List<int>>();
        var reachedFrom = Filled(entering.Length);
        for (var start = 0; start < entering.Length; start++)
        {
            var node = start;
            while (reachedFrom[node] == None && entering[node] != None)
            {
                reachedFrom[node] = start;
                node = edges[entering[node]].From;
            }

            if (reachedFrom[node] == start)
            {
                List<int> cycle = [node];
                for (var next = edges[entering[node]].From; next != node; next = edges[entering[next]].From)
                {
                    cycle.Add(next);
                }

                cycles.Add(cycle);
            }
        }

        return cycles;
    }

    private static int[] Filled(int count)
    {
        var items = new int[count];
        Array.Fill(items, None);
        return items;
    }

    /// <summary>A graph in which each cycle is one node. Cycle i becomes node i.</summary>
    private sealed class Contraction
    {
        private readonly IReadOnlyList<WeightedEdge> originalEdges;
        private readonly int[] originalEntering;
        private readonly int[] nodeOf;
        private readonly int[] lightestEdgeOfCycle;
        private readonly List<int> originOfEdge = [];

        public Contraction(IReadOnlyList<WeightedEdge> edges, int[] entering, List<List<int>> cycles)
        {
            originalEdges = edges;
            originalEntering = entering;
            nodeOf = Filled(entering.Length);
            lightestEdgeOfCycle = new int[cycles.Count];
            foreach (var cycle in cycles)
            {
                cycle.ForEach(node => nodeOf[node] = NodeCount);
                lightestEdgeOfCycle[NodeCount++] = cycle.Select(node => entering[node]).MinBy(edge => (edges[edge].Weight, -edge));
            }

            for (var node = 0; node < nodeOf.Length; node++)
            {
                nodeOf[node] = nodeOf[node] == None ? NodeCount++ : nodeOf[node];
            }

            for (var index = 0; index < edges.Count; index++)
            {
                Keep(index);
            }
        }

        public int NodeCount { get; }

        public List<WeightedEdge> Edges { get; } = [];

        /// <summary>Each cycle loses exactly one edge: the one that a chosen edge displaces, or else its lightest.</summary>
        public int[] Expand(int[] contractedEntering)
        {
            var entering = new int[nodeOf.Length];
            for (var node = 0; node < entering.Length; node++)
            {
                entering[node] = IsCycle(nodeOf[node]) ? originalEntering[node] : None;
            }

            for (var node = 0; node < NodeCount; node++)
            {
                if (contractedEntering[node] != None)
                {
                    var edge = originOfEdge[contractedEntering[node]];
                    entering[originalEdges[edge].To] = edge;
                }
                else if (IsCycle(node))
                {
                    entering[originalEdges[lightestEdgeOfCycle[node]].To] = None;
                }
            }

            return entering;
        }

        private bool IsCycle(int node) => node < lightestEdgeOfCycle.Length;

        /// <summary>An edge into a cycle is worth what it gains over breaking the cycle at its lightest edge.</summary>
        private void Keep(int index)
        {
            var (from, to, weight) = originalEdges[index];
            if (nodeOf[from] == nodeOf[to])
            {
                return;
            }

            if (IsCycle(nodeOf[to]))
            {
                weight += originalEdges[lightestEdgeOfCycle[nodeOf[to]]].Weight - originalEdges[originalEntering[to]].Weight;
            }

            Edges.Add(new(nodeOf[from], nodeOf[to], weight));
            originOfEdge.Add(index);
        }
    }
}
