using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning.Branching;

/// <summary>A way to bind the variable <paramref name="To"/> through a triple pattern, once <paramref name="From"/> is bound.</summary>
internal readonly record struct CutEdge(int From, int To, int Triple, double FanOut);

/// <summary>
/// Connected triple patterns as a graph for Edmonds' algorithm. Each free variable is a node. The virtual root stands for
/// the bound input if the pattern touches it, and otherwise for the ways to start: a cut from a constant, or a scan.
/// </summary>
internal sealed class PatternGraph
{
    public const int Root = 0;

    private readonly Dictionary<Variable, int> nodes = [];

    public PatternGraph(Seq<TriplePattern> triples, Seq<Cardinality> estimates, VariableSet bound)
    {
        var touchesInput = false;
        foreach (var triple in triples)
        {
            foreach (var atom in (ReadOnlySpan<Atom>)[triple.Subject, triple.Predicate, triple.Object])
            {
                touchesInput |= atom.Variables.Overlaps(bound);
                if (atom is Variable variable && !bound.Contains(variable) && nodes.TryAdd(variable, NodeCount))
                {
                    Variables.Add(variable);
                }
            }
        }

        for (var triple = 0; triple < triples.Count; triple++)
        {
            AddEdges(triple, triples[triple].Variables, estimates[triple], touchesInput);
        }

        Entries.Sort((left, right) => (left.FanOut, left.Triple, left.To).CompareTo((right.FanOut, right.Triple, right.To)));
    }

    /// <summary>The free variables; the one at index i is node i + 1.</summary>
    public List<Variable> Variables { get; } = [];

    public int NodeCount => Variables.Count + 1;

    /// <summary>The ways to start without input, smallest first.</summary>
    private List<CutEdge> Entries { get; } = [];

    private List<CutEdge> Cuts { get; } = [];

    public int NodeOf(Variable variable) => nodes.GetValueOrDefault(variable, Root);

    /// <summary>The cuts that reach every variable with the smallest product of fan-outs, from one entry.</summary>
    public List<CutEdge> FindBranching()
    {
        // Logarithms add up as fan-outs multiply. The bonus outweighs them all: it makes the branching span the graph,
        // and a cut worth more than any entry, so that a connected pattern is entered once and is never a cross product.
        var bonus = 2 * Math.Log(Cardinality.MostRows) * NodeCount;
        List<CutEdge> edges = [.. Cuts, .. Entries];
        var weighted = new WeightedEdge[edges.Count];
        for (var index = 0; index < edges.Count; index++)
        {
            var cost = Math.Log(Math.Clamp(edges[index].FanOut, 1 / Cardinality.MostRows, Cardinality.MostRows));
            weighted[index] = new(edges[index].From, edges[index].To, (index < Cuts.Count ? 2 * bonus : bonus) - cost);
        }

        return [.. MaximumBranching.Find(NodeCount, weighted).Where(edge => edge != MaximumBranching.None).Select(edge => edges[edge])];
    }

    private void AddEdges(int triple, VariableSet variables, Cardinality estimate, bool touchesInput)
    {
        foreach (var target in variables)
        {
            var to = NodeOf(target);
            if (to == Root)
            {
                continue;
            }

            foreach (var source in variables.Without(target))
            {
                Cuts.Add(new(NodeOf(source), to, triple, estimate.Rows / estimate.Domains[source]));
            }

            if (!touchesInput)
            {
                // A scan enters with its keys; the cut along the same triple then accounts for the rest of its rows.
                Entries.Add(new(Root, to, triple, Math.Min(estimate.Rows, estimate.Domains[target])));
            }
        }
    }
}
