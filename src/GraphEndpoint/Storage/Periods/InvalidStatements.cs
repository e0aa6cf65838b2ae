using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.History;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>Finds the statements that are not valid at an instant, as docs/valid-time.md defines them.</summary>
internal sealed class InvalidStatements(Snapshot snapshot, Instant instant, CancellationToken cancellation)
{
    private readonly ITermDecoder decoder = snapshot.Dictionary.CreateDecoder();

    /// <summary>The resources that have a start or an end, and whether they are valid.</summary>
    private readonly Dictionary<TermId, bool> dated = [];

    /// <summary>A statement may come more than once.</summary>
    public IEnumerable<Statement> All()
    {
        foreach (var (from, until) in PeriodProperties.In(snapshot))
        {
            Judge(from, start => !instant.IsBefore(start));
            Judge(until, instant.IsBefore);
        }

        var invalid = dated.Where(each => !each.Value).Select(each => each.Key).Order().ToList();
        return Touching(invalid, Direction.Forward).Concat(Touching(invalid, Direction.Backward))
            .Concat(invalid.Intersect(snapshot.NamedGraphs).SelectMany(InGraph))
            .Concat(Reified());
    }

    private static List<TermId> ValuesOf(Relation relation, TermId subject) =>
        [.. StatementPattern.StatementsOf(relation, default(Statement) with { Subject = subject }).Select(statement => statement.Object)];

    /// <summary>A resource is invalid if it has dates for a property, and none of them lets the instant in.</summary>
    private void Judge(Iri property, Func<Instant, bool> admits)
    {
        Dictionary<TermId, bool> admitting = [];
        foreach (var statement in snapshot.FindRelation(property) is { } relation ? StatementPattern.StatementsOf(relation) : [])
        {
            cancellation.ThrowIfCancellationRequested();
            if (Instant.Of(statement.Object, decoder) is { } date)
            {
                admitting[statement.Subject] = admits(date) || admitting.GetValueOrDefault(statement.Subject);
            }
        }

        foreach (var (resource, isAdmitted) in admitting)
        {
            dated[resource] = isAdmitted && dated.GetValueOrDefault(resource, true);
        }
    }

    private IEnumerable<Statement> Touching(List<TermId> resources, Direction direction)
    {
        var predicates = snapshot.OpenPredicates(direction);
        foreach (var resource in resources)
        {
            Statement pattern = direction == Direction.Forward
                ? new(resource, TermId.Unbound, TermId.Unbound, TermId.Unbound)
                : new(TermId.Unbound, TermId.Unbound, resource, TermId.Unbound);
            foreach (var predicate in predicates.Find(resource).ToArray())
            {
                foreach (var statement in StatementPattern.StatementsOf(snapshot.FindRelation(predicate)!, pattern))
                {
                    yield return statement;
                }
            }
        }
    }

    private IEnumerable<Statement> InGraph(TermId graph) => snapshot.RelationsIn(graph)
        .SelectMany(relation => StatementPattern.StatementsOf(relation))
        .Where(statement => statement.Graph == graph);

    /// <summary>Those of which all reifiers that have a period are invalid.</summary>
    private IEnumerable<Statement> Reified()
    {
        if (snapshot.FindRelation(new Iri(Rdf.Subject)) is not { } subjects
            || snapshot.FindRelation(new Iri(Rdf.Predicate)) is not { } predicates
            || snapshot.FindRelation(new Iri(Rdf.Object)) is not { } objects)
        {
            return [];
        }

        var claims = from link in StatementPattern.StatementsOf(subjects)
                     where dated.ContainsKey(link.Subject)
                     from predicate in ValuesOf(predicates, link.Subject)
                     from @object in ValuesOf(objects, link.Subject)
                     group dated[link.Subject] by new Statement(link.Object, predicate, @object, TermId.Unbound);
        return from claim in claims
               where !claim.Contains(true)
               let relation = snapshot.FindRelation(claim.Key.Predicate)
               where relation is not null
               from statement in StatementPattern.StatementsOf(relation, claim.Key)
               select statement;
    }
}
