using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Benchmarks.Hops;

/// <summary>Derives how far from a query's constants its matches can lie.</summary>
internal static class HopBounds
{
    /// <summary>
    /// A match maps each path of the pattern to a walk in the data, so no node of it is further from a constant than in the pattern.
    /// A constant that does not reach the whole pattern bounds nothing, and neither does a query that is more than one pattern.
    /// </summary>
    public static List<(Term Centre, int Radius)> Of(QueryModel query)
    {
        var triples = TriplesOf(query.Body);
        var nodes = triples.SelectMany(EndsOf).ToHashSet();
        var balls = new List<(Term, int)>();
        foreach (var constant in nodes.OfType<Constant>())
        {
            HashSet<Atom> reached = [constant];
            var radius = 0;
            for (; reached.Count < nodes.Count && radius < nodes.Count; radius++)
            {
                reached = [.. triples.Select(EndsOf).Where(reached.Overlaps).SelectMany(ends => ends)];
            }

            if (reached.Count == nodes.Count)
            {
                balls.Add((constant.Term, radius));
            }
        }

        return balls;
    }

    private static Atom[] EndsOf(TriplePattern triple) => [triple.Subject, triple.Object];

    private static Seq<TriplePattern> TriplesOf(Operator node) => node switch
    {
        _ when node.GetExpressions().Any(expression => expression.Facts.HasExists) => [],
        GraphPattern pattern => pattern.Triples,
        Project or Distinct or OrderBy or Filter or Extend or Group => TriplesOf(((UnaryOperator)node).Input),
        _ => [],
    };
}
