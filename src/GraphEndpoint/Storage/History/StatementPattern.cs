using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.History;

/// <summary>Some terms of a statement. Null matches any term, and as the graph also the default graph.</summary>
internal sealed record StatementPattern(Term? Subject = null, Term? Predicate = null, Term? Object = null, Term? Graph = null)
{
    public bool Matches(Quad quad) =>
        (Subject ?? quad.Subject) == quad.Subject && (Predicate ?? quad.Predicate) == quad.Predicate
        && (Object ?? quad.Object) == quad.Object && (Graph ?? quad.Graph) == quad.Graph;

    public IEnumerable<Quad> MatchesIn(Snapshot snapshot)
    {
        var terms = new StatementTerms(snapshot.Dictionary);
        if (terms.Find(this) is not { } ids)
        {
            return [];
        }

        return from relation in RelationsIn(snapshot, ids)
               from statement in StatementsOf(relation, ids)
               where !ids.Graph.IsBound || statement.Graph == ids.Graph
               select terms.QuadOf(statement);
    }

    /// <summary>Those with the subject and the object of a pattern, as far as they are bound.</summary>
    public static IEnumerable<Statement> StatementsOf(Relation relation, Statement pattern = default)
    {
        var isByObject = !pattern.Subject.IsBound && pattern.Object.IsBound;
        var rows = new ChangedRows(isByObject ? relation.Backward : relation.Forward);
        rows.Start((pattern.Subject.Bits, pattern.Object.Bits) switch
        {
            (0, 0) => RowPrefix.Of(IdRange.All),
            (0, var @object) => RowPrefix.Of(@object),
            (var subject, 0) => RowPrefix.Of(subject),
            var (subject, @object) => RowPrefix.Of(subject, @object),
        });
        while (rows.TryRead(out var row))
        {
            var (subject, @object) = isByObject ? (row.Second, row.First) : (row.First, row.Second);
            yield return new(new(subject), relation.Predicate, new(@object), new(row.Third));
        }
    }

    private static IEnumerable<Relation> RelationsIn(Snapshot snapshot, Statement pattern)
    {
        TermId[]? predicates = pattern switch
        {
            { Predicate.IsBound: true } => [pattern.Predicate],
            { Subject.IsBound: true } => [.. snapshot.OpenPredicates(Direction.Forward).Find(pattern.Subject)],
            { Object.IsBound: true } => [.. snapshot.OpenPredicates(Direction.Backward).Find(pattern.Object)],
            _ => null,
        };
        return predicates?.Select(snapshot.FindRelation).OfType<Relation>()
            ?? (pattern.Graph.IsBound ? snapshot.RelationsIn(pattern.Graph) : snapshot.Relations);
    }
}
