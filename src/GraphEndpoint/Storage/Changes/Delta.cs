using System.Collections.Immutable;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Changes;

/// <summary>What has changed since a generation was written. Immutable; its successors share most of it.</summary>
/// <param name="Relations">Those that have changed, emptied ones included.</param>
/// <param name="Subjects">The predicates of subjects.</param>
/// <param name="Objects">The predicates of objects.</param>
/// <param name="Graphs">The predicates of named graphs.</param>
/// <param name="GraphGrowth">The statements that named graphs have gained or lost.</param>
/// <param name="Totals">Counts of the whole database.</param>
internal sealed record Delta(
    ImmutableDictionary<TermId, Relation> Relations,
    NodeIndex Subjects,
    NodeIndex Objects,
    NodeIndex Graphs,
    ImmutableDictionary<TermId, long> GraphGrowth,
    DeltaTotals Totals)
{
    public static Delta EmptyOver(Generation generation)
    {
        var footer = generation.Footer;
        return new(
            ImmutableDictionary<TermId, Relation>.Empty,
            new(new(generation.SubjectPredicates, null), footer.DistinctSubjects),
            new(new(generation.ObjectPredicates, null), footer.DistinctObjects),
            new(new(generation.GraphPredicates, null), footer.Graphs.RowCount),
            ImmutableDictionary<TermId, long>.Empty,
            new(footer.Count, footer.DefaultGraphCount, footer.RelationCount, 0));
    }

    /// <summary>The least changes that lead here from the generation.</summary>
    public IEnumerable<Change> Changes() =>
        from relation in Relations.Values
        from change in relation.Forward.Changes?.All() ?? []
        let row = change.Row
        select new Change(new(new(row.First), relation.Predicate, new(row.Second), new(row.Third)), change.IsRemoval);
}

/// <param name="Count">All statements.</param>
/// <param name="DefaultGraphCount">Those in the default graph.</param>
/// <param name="RelationCount">The relations that are not empty.</param>
/// <param name="StoredRemoved">The statements of the generation that are gone.</param>
internal record struct DeltaTotals(long Count, long DefaultGraphCount, long RelationCount, long StoredRemoved);
