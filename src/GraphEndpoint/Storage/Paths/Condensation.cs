namespace GraphEndpoint.Storage.Paths;

/// <summary>
/// The strongly connected components of a graph, by Tarjan's algorithm. They are numbered as the search finishes them, so a component
/// reaches only lower numbers, and those that the search found through it come just before it.
/// </summary>
internal sealed class Condensation
{
    private const int Unfinished = -1;

    private readonly int[] firstEdges;
    private readonly int[] successors;
    private readonly int[] members;
    private readonly List<int> firstMembers = [0];

    public Condensation(NumberedGraph graph, Direction direction)
    {
        var count = graph.Nodes.Length;
        var sources = graph.Sources(direction);
        var targets = graph.Targets(direction);
        (firstEdges, successors, members, ComponentOf) = (new int[count + 1], new int[sources.Length], new int[count], new int[count]);
        var hasPredecessor = new bool[count];
        foreach (var source in sources)
        {
            firstEdges[source]++;
        }

        for (var node = 1; node <= count; node++)
        {
            firstEdges[node] += firstEdges[node - 1];
        }

        for (var edge = sources.Length - 1; edge >= 0; edge--)
        {
            successors[--firstEdges[sources[edge]]] = targets[edge];
            hasPredecessor[targets[edge]] = true;
        }

        // A search that starts at the top finds the most through each node.
        var nodes = Enumerable.Range(0, count);
        Search(nodes.Where(node => !hasPredecessor[node]).Concat(nodes));
    }

    public int Count => firstMembers.Count - 1;

    public int EdgeCount => successors.Length;

    /// <summary>By node.</summary>
    public int[] ComponentOf { get; }

    public ReadOnlySpan<int> MembersOf(int component) => members.AsSpan(firstMembers[component]..firstMembers[component + 1]);

    public ReadOnlySpan<int> SuccessorsOf(int node) => successors.AsSpan(firstEdges[node]..firstEdges[node + 1]);

    private void Search(IEnumerable<int> starts)
    {
        Array.Fill(ComponentOf, Unfinished);
        var (found, lowest, clock) = (new int[members.Length], new int[members.Length], 0);
        var (open, path) = (new Stack<int>(), new Stack<(int Node, int Edge)>());
        foreach (var start in starts.Where(node => found[node] == 0))
        {
            Enter(start);
            while (path.TryPop(out var top))
            {
                var (node, edge) = top;
                for (; edge < firstEdges[node + 1] && found[successors[edge]] != 0; edge++)
                {
                    var next = successors[edge];
                    lowest[node] = ComponentOf[next] == Unfinished ? Math.Min(lowest[node], lowest[next]) : lowest[node];
                }

                if (edge < firstEdges[node + 1])
                {
                    path.Push((node, edge));
                    Enter(successors[edge]);
                }
                else if (lowest[node] == found[node])
                {
                    Finish(node, open);
                }
            }
        }

        void Enter(int node)
        {
            found[node] = lowest[node] = ++clock;
            open.Push(node);
            path.Push((node, firstEdges[node]));
        }
    }

    private void Finish(int root, Stack<int> open)
    {
        var end = firstMembers[^1];
        do
        {
            members[end] = open.Pop();
            ComponentOf[members[end]] = Count;
        }
        while (members[end++] != root);
        firstMembers.Add(end);
    }
}
