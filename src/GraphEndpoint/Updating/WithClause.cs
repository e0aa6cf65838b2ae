using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Updating;

/// <summary>WITH gives a pattern another default graph and, unlike USING, leaves it all the named graphs.</summary>
internal static class WithClause
{
    public static QueryModel Apply(Iri? with, QueryModel where, Snapshot snapshot)
    {
        if (with is null || where.Dataset is not null)
        {
            return where;
        }

        if (!SelectsGraphs(where.Body))
        {
            return where with { Dataset = new([with], []) };
        }

        // GRAPH spares listing the named graphs. But it has no solution for an absent graph, where WITH means an empty one.
        return snapshot.FindGraph(with) is null
            ? where with { Dataset = new([], snapshot.GraphNames().OfType<Iri>().ToSeq()) }
            : where with { Body = new GraphSelection(new Constant(with), where.Body) };
    }

    private static bool SelectsGraphs(Operator body)
    {
        var pending = new Stack<Operator>([body]);
        while (pending.TryPop(out var node))
        {
            if (node is GraphSelection)
            {
                return true;
            }

            foreach (var inner in node.GetInputs().Concat(node.GetExists().Select(exists => exists.Pattern)))
            {
                pending.Push(inner);
            }
        }

        return false;
    }
}
