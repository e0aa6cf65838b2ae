using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Changes;

/// <summary>The predicates of each subject, object or named graph, and how many such nodes there are.</summary>
internal readonly record struct NodeIndex(ChangedTable Table, long NodeCount)
{
    public NodeIndex With(TermId node, TermId predicate, bool isRemoval, object owner)
    {
        var table = Table.With(RowPrefix.Of(node.Bits, predicate.Bits), isRemoval, owner);
        var (step, countAtEdge) = isRemoval ? (-1, 0) : (1, 1);
        return new(table, NodeCount + (table.Count(RowPrefix.Of(node.Bits)) == countAtEdge ? step : 0));
    }
}
