using System.Collections;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Benchmarks.Hops;

/// <summary>The subjects and objects of a graph, each with an array of its neighbours: the cheapest place to search a ball.</summary>
internal sealed class UndirectedGraph
{
    private readonly Dictionary<Term, int> numbers = [];
    private readonly List<Term> nodes = [];
    private readonly List<(int Subject, Term Predicate, int Object)> statements = [];
    private readonly int[][] neighbours;
    private readonly int[] queue;

    public UndirectedGraph(GraphDatabase database)
    {
        using var dump = database.Dump();
        statements.AddRange(dump.ReadTerms().Select(row => (NumberOf(row[0]!), row[1]!, NumberOf(row[2]!))));
        var lists = nodes.ConvertAll(_ => new List<int>());
        foreach (var (subject, _, value) in statements)
        {
            lists[subject].Add(value);
            lists[value].Add(subject);
        }

        neighbours = [.. lists.Select(list => list.Distinct().ToArray())];
        queue = new int[nodes.Count];
    }

    public int NodeCount => nodes.Count;

    public int StatementCount => statements.Count;

    /// <summary>The nodes that lie in every one of the balls.</summary>
    public BitArray Within(IEnumerable<(Term Centre, int Radius)> balls) =>
        balls.Select(ball => Search(ball.Centre, ball.Radius)).Aggregate((left, right) => left.And(right));

    public IEnumerable<Quad> StatementsAmong(BitArray kept) =>
        from statement in statements
        where kept[statement.Subject] && kept[statement.Object]
        select new Quad(nodes[statement.Subject], statement.Predicate, nodes[statement.Object]);

    private BitArray Search(Term centre, int radius)
    {
        var reached = new BitArray(nodes.Count);
        if (!numbers.TryGetValue(centre, out queue[0]))
        {
            return reached;
        }

        reached[queue[0]] = true;
        var (head, tail) = (0, 1);
        for (var hop = 0; hop < radius; hop++)
        {
            for (var levelEnd = tail; head < levelEnd; head++)
            {
                foreach (var next in neighbours[queue[head]])
                {
                    if (!reached[next])
                    {
                        reached[next] = true;
                        queue[tail++] = next;
                    }
                }
            }
        }

        return reached;
    }

    private int NumberOf(Term node)
    {
        if (numbers.TryAdd(node, nodes.Count))
        {
            nodes.Add(node);
        }

        return numbers[node];
    }
}
