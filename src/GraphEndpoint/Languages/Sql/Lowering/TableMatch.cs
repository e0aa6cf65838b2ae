using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>The operators whose join gives a table's rows, and the graph that they read; null is the default graph.</summary>
internal sealed record TableMatch(Iri? Graph, Seq<Operator> Operators)
{
    public VariableSet Variables { get; } = VariableSet.UnionOf(Operators, each => each.Possible);

    /// <summary>Joins tables, with one pattern for each graph.</summary>
    public static Operator JoinAll(List<TableMatch> matches)
    {
        var graphs = new List<Operator>();
        foreach (var graph in matches.GroupBy(match => match.Graph))
        {
            var parts = graph.SelectMany(match => match.Operators).ToList();
            var triples = parts.OfType<GraphPattern>().SelectMany(pattern => pattern.Triples).ToSeq();
            parts.RemoveAll(part => part is GraphPattern);
            var all = Join.Of(triples.IsEmpty ? [.. parts] : [new GraphPattern(triples), .. parts]);
            graphs.Add(graph.Key is null ? all : new GraphSelection(new Constant(graph.Key), all));
        }

        return Join.Of(graphs.ToSeq());
    }
}
