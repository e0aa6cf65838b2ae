using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint;

internal sealed record PredicateStatistics(Term Predicate, long Statements, long Subjects, long Objects);

internal sealed record DatabaseStatistics(
    int FormatVersion,
    long Statements,
    long DefaultGraphStatements,
    long Terms,
    long UnmergedChanges,
    long SizeOnDisk,
    IReadOnlyList<(Term Graph, long Statements)> NamedGraphs,
    IReadOnlyList<PredicateStatistics> Predicates)
{
    public static DatabaseStatistics Of(Snapshot snapshot)
    {
        var decoder = snapshot.Dictionary.CreateDecoder();
        return new(
            snapshot.FormatVersion,
            snapshot.Count,
            snapshot.DefaultGraphCount,
            snapshot.Dictionary.Count,
            snapshot.State.Logged.Statements,
            snapshot.SizeOnDisk,
            [.. snapshot.NamedGraphs.Select(graph => (TermOf(graph), snapshot.CountInGraph(graph)))],
            [.. snapshot.Relations.Select(StatisticsOf)]);

        PredicateStatistics StatisticsOf(Relation relation) =>
            new(TermOf(relation.Predicate), relation.Count, relation.DistinctSubjects, relation.DistinctObjects);

        Term TermOf(TermId id) => decoder.Decode(id).ToTerm();
    }
}
