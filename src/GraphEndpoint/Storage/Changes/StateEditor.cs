using System.Collections.Immutable;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Changes;

/// <summary>Makes new states from an old one, which stays as it is. One at a time may add terms to a line of states.</summary>
internal sealed class StateEditor
{
    private readonly StoreState start;
    private ImmutableDictionary<TermId, Relation> relations;
    private ImmutableDictionary<TermId, long> graphGrowth;
    private NodeIndex subjects;
    private NodeIndex objects;
    private NodeIndex graphs;
    private DeltaTotals totals;
    private object owner = new();

    public StateEditor(StoreState start)
    {
        this.start = start;
        (relations, subjects, objects, graphs, graphGrowth, totals) = start.Delta ?? Delta.EmptyOver(start.Generation);
    }

    /// <summary>The id of a term; unbound for an unknown one.</summary>
    public TermId Find(TermKey key)
    {
        if (InlineValues.TryEncode(key, out var id))
        {
            return id;
        }

        var stored = start.Generation.Dictionary;
        return start.NewTerms.Find(key.Bytes) is >= 0 and var index ? new(key.Tag, (ulong)(stored.Count + index)) : stored.FindStored(key);
    }

    public TermId FindOrAdd(TermKey key) => Find(key) is { IsBound: true } id
        ? id
        : new(key.Tag, (ulong)(start.Generation.Dictionary.Count + start.NewTerms.Add(key.Bytes)));

    /// <summary>Returns false if the statement is already as the change would have it.</summary>
    public bool Apply(in Change change)
    {
        var (subject, predicate, @object, graph) = change.Statement;
        var relation = relations.GetValueOrDefault(predicate)
            ?? start.Generation.FindRelation(predicate)
            ?? new(new(null, default(RelationRecord) with { Predicate = predicate }));
        var row = RowPrefix.Of(subject.Bits, @object.Bits, graph.Bits);
        var storedCount = relation.Forward.StoredRows(row).Count;
        var isPresent = storedCount + (relation.Forward.Changes?.WeightOf(row) ?? 0) > 0;
        if (isPresent != change.IsRemoval)
        {
            return false;
        }

        var changes = Own(relation);
        var turned = changes.Apply(change);
        subjects = turned.Subject ? subjects.With(subject, predicate, change.IsRemoval, owner) : subjects;
        objects = turned.Object ? objects.With(@object, predicate, change.IsRemoval, owner) : objects;
        graphs = turned.Graph ? graphs.With(graph, predicate, change.IsRemoval, owner) : graphs;

        var (step, countAtEdge) = change.IsRemoval ? (-1, 0) : (1, 1);
        totals.Count += step;
        totals.RelationCount += changes.Forward.RowCount == countAtEdge ? step : 0;
        totals.StoredRemoved -= storedCount * step;
        if (graph.IsBound)
        {
            graphGrowth = graphGrowth.SetItem(graph, graphGrowth.GetValueOrDefault(graph) + step);
        }
        else
        {
            totals.DefaultGraphCount += step;
        }

        return true;
    }

    /// <summary>Deletes a statement that is there, and inserts any other.</summary>
    public void Toggle(Statement statement) => _ = Apply(new(statement, IsRemoval: false)) || Apply(new(statement, IsRemoval: true));

    /// <summary>The state so far, which later changes leave alone.</summary>
    public StoreState Freeze()
    {
        owner = new();
        return start with
        {
            Delta = new(relations, subjects, objects, graphs, graphGrowth, totals),
            Dictionary = start.Generation.Dictionary.With(start.NewTerms),
        };
    }

    private RelationChanges Own(Relation relation)
    {
        if (relation.Changes?.Owner == owner)
        {
            return relation.Changes;
        }

        var changes = relation.Changes?.CopyFor(owner) ?? new(relation.Stored, owner);
        relations = relations.SetItem(relation.Predicate, new(relation.Stored, changes));
        return changes;
    }
}
