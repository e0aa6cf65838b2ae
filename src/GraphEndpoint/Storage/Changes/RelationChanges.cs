using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Changes;

/// <summary>A relation's tables with their changes, and its statistics. Only its owner may change it, before sharing it.</summary>
internal sealed class RelationChanges(StoredRelation stored, object owner)
{
    public object Owner { get; private set; } = owner;

    public ChangedTable Forward { get; private set; } = new(stored.Forward, null);

    public ChangedTable Backward { get; private set; } = new(stored.Backward, null);

    public ChangedTable ByGraph { get; private set; } = new(stored.ByGraph, null);

    public ChangeFilter Filter { get; private set; } = new(null);

    public long DistinctSubjects { get; private set; } = stored.Record.DistinctSubjects;

    public long DistinctObjects { get; private set; } = stored.Record.DistinctObjects;

    public long DistinctPairs { get; private set; } = stored.Record.DistinctPairs;

    /// <summary>No graph of the relation is below this one.</summary>
    public TermId LeastGraph { get; private set; } = stored.Record.LeastGraph;

    /// <summary>No graph of the relation is above this one.</summary>
    public TermId GreatestGraph { get; private set; } = stored.Record.GreatestGraph;

    public RelationChanges CopyFor(object owner)
    {
        var copy = (RelationChanges)MemberwiseClone();
        copy.Owner = owner;
        return copy;
    }

    /// <summary>Adds an absent statement or removes a present one. Tells which of its terms thereby came or went.</summary>
    public (bool Subject, bool Object, bool Graph) Apply(in Change change)
    {
        var (statement, isRemoval) = change;
        var (subject, @object, graph) = (statement.Subject.Bits, statement.Object.Bits, statement.Graph.Bits);
        if (!isRemoval)
        {
            var isFirst = Forward.RowCount == 0;
            LeastGraph = isFirst || statement.Graph < LeastGraph ? statement.Graph : LeastGraph;
            GreatestGraph = isFirst || statement.Graph > GreatestGraph ? statement.Graph : GreatestGraph;
        }

        Filter = Filter.IsFull ? new(Forward.Changes) : Filter;
        Filter.Add(subject, @object);
        Forward = Forward.With(RowPrefix.Of(subject, @object, graph), isRemoval, Owner);
        Backward = Backward.With(RowPrefix.Of(@object, subject, graph), isRemoval, Owner);
        if (statement.Graph.IsBound)
        {
            ByGraph = ByGraph.With(RowPrefix.Of(graph, subject, @object), isRemoval, Owner);
        }

        var (step, countAtEdge) = isRemoval ? (-1, 0) : (1, 1);
        var hasSubjectTurned = Forward.Count(RowPrefix.Of(subject)) == countAtEdge;
        var hasObjectTurned = Backward.Count(RowPrefix.Of(@object)) == countAtEdge;
        var hasPairTurned = hasSubjectTurned || LeastGraph == GreatestGraph || Forward.Count(RowPrefix.Of(subject, @object)) == countAtEdge;
        DistinctSubjects += hasSubjectTurned ? step : 0;
        DistinctObjects += hasObjectTurned ? step : 0;
        DistinctPairs += hasPairTurned ? step : 0;
        return (hasSubjectTurned, hasObjectTurned, statement.Graph.IsBound && ByGraph.Count(RowPrefix.Of(graph)) == countAtEdge);
    }
}
