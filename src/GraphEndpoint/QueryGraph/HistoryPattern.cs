using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph;

/// <summary>What <c>SERVICE ge:history</c> asks: one triple pattern, and some properties of each life of its matches.</summary>
internal sealed record HistoryPattern(TriplePattern Triple, Seq<(LifeProperty Property, Atom Value)> Properties)
{
    private static readonly Constant Life = new(new Iri(Ge.Namespace + "life"));

    private static readonly Dictionary<Term, LifeProperty> ByName = new()
    {
        [new Iri(Ge.Namespace + "graph")] = LifeProperty.Graph,
        [new Iri(Ge.Namespace + "added")] = LifeProperty.Added,
        [new Iri(Ge.Namespace + "addedAt")] = LifeProperty.AddedAt,
        [new Iri(Ge.Namespace + "removed")] = LifeProperty.Removed,
        [new Iri(Ge.Namespace + "removedAt")] = LifeProperty.RemovedAt,
    };

    /// <exception cref="QueryException">The pattern has another form.</exception>
    public static HistoryPattern Of(Operator pattern)
    {
        var triples = pattern is GraphPattern { Constraints.IsEmpty: true } basic ? basic.Triples : [];
        if (triples.Keep(triple => triple.Subject != Life) is not [var asked])
        {
            throw new QueryException(
                "SERVICE ge:history takes one triple pattern, and properties of ge:life; put filters and other patterns outside it");
        }

        return new(asked, triples.Keep(triple => triple.Subject == Life).Map(triple => (PropertyOf(triple.Predicate), triple.Object)));
    }

    private static LifeProperty PropertyOf(Atom predicate) =>
        predicate is Constant { Term: var name } && ByName.TryGetValue(name, out var property)
            ? property
            : throw new QueryException($"ge:life has no {predicate}, but ge:added, ge:addedAt, ge:removed, ge:removedAt and ge:graph");
}

internal enum LifeProperty
{
    Graph,
    Added,
    AddedAt,
    Removed,
    RemovedAt,
}
