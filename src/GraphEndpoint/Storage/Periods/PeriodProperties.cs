using GraphEndpoint.Storage.History;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>Two properties that give their subject the period [from, until).</summary>
internal sealed record PeriodProperties(Iri From, Iri Until)
{
    public static PeriodProperties Own { get; } = new(new(Ge.ValidFrom), new(Ge.ValidUntil));

    /// <summary>Our own pair, and each that a statement <c>FROM ge:periodEnd UNTIL</c> in any graph declares.</summary>
    public static IReadOnlyList<PeriodProperties> In(Snapshot snapshot)
    {
        var declared = from quad in new StatementPattern(Predicate: new Iri(Ge.PeriodEnd)).MatchesIn(snapshot)
                       where quad is { Subject: Iri, Object: Iri }
                       select new PeriodProperties((Iri)quad.Subject, (Iri)quad.Object);
        return [.. declared.Prepend(Own).Distinct()];
    }
}
