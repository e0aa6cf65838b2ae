using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Reads what remains of a table: either the rows whose ids stay as they are, or those with an id that moves.</summary>
internal sealed class OldRows
{
    private readonly OldData data;
    private readonly HashSet<TermId>? emptiedGraphs;
    private readonly MergeHeap<TableRows> deletions;
    private readonly bool isByGraph;
    private readonly bool wantsMoved;
    private readonly bool isPredicateMoved;
    private ChangedRows rows;
    private bool hasDeletion;
    private long unreported;

    public OldRows(OldData data, Relation relation, TableOrder order, bool wantsMoved)
    {
        (this.data, this.wantsMoved, isByGraph) = (data, wantsMoved, order == TableOrder.ByGraph);
        emptiedGraphs = data.EmptiedGraphs.Count > 0 ? data.EmptiedGraphs : null;
        isPredicateMoved = data.Moves(relation.Predicate.Bits);
        var table = order switch
        {
            TableOrder.Forward => relation.Forward,
            TableOrder.Backward => relation.Backward,
            _ => relation.ByGraph,
        };
        rows = new(table);
        rows.Start(RowPrefix.Of(IdRange.All));
        deletions = new([.. data.DeletionsOf(relation.Predicate, order).Select(part => new TableRows(part))]);
        hasDeletion = deletions.MoveNext();
    }

    /// <summary>The rows returned so far.</summary>
    public long Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(out Row row)
    {
        while (rows.TryRead(out row))
        {
            var moves = isPredicateMoved || data.Moves(row.First) || data.Moves(row.Second) || data.Moves(row.Third);
            if (moves == wantsMoved
                && emptiedGraphs?.Contains(new(isByGraph ? row.First : row.Third)) != true
                && !(hasDeletion && IsDeleted(row)))
            {
                Count++;
                return true;
            }

            data.Context.Step(ref unreported);
        }

        return false;
    }

    private bool IsDeleted(in Row row)
    {
        while (hasDeletion && deletions.Least.Current.Precedes(row))
        {
            hasDeletion = deletions.MoveNext();
        }

        return hasDeletion && deletions.Least.Current == row;
    }
}
