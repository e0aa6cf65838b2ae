using System.Globalization;
using GraphEndpoint.Planning.Branching;

namespace GraphEndpoint.Tests.Planning;

public class MaximumBranchingTests
{
    [Theory]
    [InlineData("", "", 0)]
    [InlineData("0>1:6 0>2:6 1>3:6 2>4:6 1>0:1 2>0:1 3>1:1 4>2:1", "0>1 0>2 1>3 2>4", 24)]
    [InlineData("1>0:20 0>1:10 2>1:5", "1>0 2>1", 25)]
    [InlineData("1>0:20 0>1:10 1>2:5", "1>0 1>2", 25)]
    [InlineData("1>0:20 0>1:10", "1>0", 20)]
    [InlineData("0>1:15 0>1:10 1>0:20 1>0:5", "1>0", 20)]
    [InlineData("0>1:10 1>0:5 2>3:10 3>2:5", "0>1 2>3", 20)]
    [InlineData("3>0:20 0>3:15 1>0:10 0>1:5 0>2:10 2>0:5 2>1:10 1>2:5", "0>2 2>1 3>0", 40)]
    [InlineData("2>3:4 2>4:7 3>5:6 4>3:8 5>4:9 6>4:2 1>2:11 1>3:3 1>6:10 2>6:4 6>5:1 6>6:11", "1>2 1>6 2>4 3>5 4>3", 42)]
    [InlineData("0>1:10 1>0:20 2>0:15 1>3:5", "0>1 1>3 2>0", 30)]
    // Of a cycle's equally light edges, the last listed is dropped.
    [InlineData("0>1:11 1>0:1 0>2:11 2>0:1 2>3:11 3>2:1 3>0:11 0>3:1 4>5:11 5>4:1", "0>1 0>2 2>3 4>5", 44)]
    public void Finds_the_known_optimum(string graph, string expected, double weight)
    {
        var edges = graph.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(edge => Array.ConvertAll(edge.Split('>', ':'), part => int.Parse(part, CultureInfo.InvariantCulture)))
            .Select(parts => new WeightedEdge(parts[0], parts[1], parts[2]))
            .ToList();

        var chosen = Chosen(edges, MaximumBranching.Find(7, edges));

        Assert.Equal(expected, string.Join(' ', chosen.Select(edge => $"{edge.From}>{edge.To}").Order()));
        Assert.Equal(weight, chosen.Sum(edge => edge.Weight));
    }

    [Fact]
    public void Agrees_with_brute_force_on_random_graphs()
    {
        var random = new Random(1);
        for (var round = 0; round < 3000; round++)
        {
            var nodes = random.Next(1, 7);
            var edges = Enumerable.Range(0, random.Next(15))
                .Select(_ => new WeightedEdge(random.Next(nodes), random.Next(nodes), random.Next(-2, 12)))
                .ToList();

            var entering = MaximumBranching.Find(nodes, edges);

            Assert.True(IsBranching(edges, entering), string.Join(' ', edges));
            Assert.Equal(BestWeight(edges, new int[nodes], 0), Chosen(edges, entering).Sum(edge => edge.Weight));
        }
    }

    private static List<WeightedEdge> Chosen(List<WeightedEdge> edges, int[] entering) =>
        [.. entering.Where(edge => edge != MaximumBranching.None).Select(edge => edges[edge])];

    private static double BestWeight(List<WeightedEdge> edges, int[] entering, int node)
    {
        if (node == entering.Length)
        {
            return IsBranching(edges, entering) ? Chosen(edges, entering).Sum(edge => edge.Weight) : 0;
        }

        return Enumerable.Range(0, edges.Count).Where(edge => edges[edge].To == node).Append(MaximumBranching.None).Max(edge =>
        {
            entering[node] = edge;
            return BestWeight(edges, entering, node + 1);
        });
    }

    private static bool IsBranching(List<WeightedEdge> edges, int[] entering) => Enumerable.Range(0, entering.Length).All(node =>
    {
        for (var steps = 0; entering[node] != MaximumBranching.None; node = edges[entering[node]].From)
        {
            if (edges[entering[node]].To != node || ++steps > entering.Length)
            {
                return false;
            }
        }

        return true;
    });
}
