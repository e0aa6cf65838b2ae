using GraphEndpoint.Planning;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Paths;
using GraphEndpoint.Terms;

namespace GraphEndpoint;

/// <summary>How the closure of a predicate in a graph is encoded, in each direction. The default graph is null.</summary>
internal sealed record ReachabilityStatistics(Term Predicate, Term? Graph, long Edges, string Forward, string Backward)
{
    private const int MostGraphs = 20;
    private const int MostListed = 40;
    private const int SampledEdges = 256;

    /// <summary>For the largest graphs, the largest predicates whose edges are seen to form chains.</summary>
    public static IEnumerable<ReachabilityStatistics> Of(Snapshot snapshot, Func<TermId, Term> termOf)
    {
        var chained =
            from graph in snapshot.NamedGraphs.Prepend(TermId.DefaultGraph).OrderByDescending(snapshot.CountInGraph).Take(MostGraphs)
            let scope = graph.IsBound ? GraphScope.Merge([graph]) : GraphScope.Default
            from relation in graph.IsBound ? snapshot.RelationsIn(graph) : snapshot.Relations
            where HasChains(relation, scope)
            let edges = CountIn(relation, scope)
            orderby edges descending
            select (graph, scope, relation, edges);
        foreach (var (graph, scope, relation, edges) in chained.Take(MostListed))
        {
            var reachability = snapshot.ReachabilityOf(new EdgeSet([new(relation, Direction.Forward)], scope));
            yield return new(
                termOf(relation.Predicate),
                graph.IsBound ? termOf(graph) : null,
                edges,
                reachability.Describe(Direction.Forward, QueryMemory.DefaultLimit, CancellationToken.None),
                reachability.Describe(Direction.Backward, QueryMemory.DefaultLimit, CancellationToken.None));
        }
    }

    private static long CountIn(Relation relation, GraphScope scope)
    {
        var cursor = relation.Open(Direction.Forward, scope);
        cursor.Scan();
        return cursor.CountRows();
    }

    private static bool HasChains(Relation relation, GraphScope scope)
    {
        var (cursor, objects) = (relation.Open(Direction.Forward, scope), new TermId[SampledEdges]);
        cursor.Scan();
        return objects.Take(cursor.Read([], objects, [])).Any(node =>
        {
            cursor.Cut(node);
            return cursor.CountRows() > 0;
        });
    }
}
