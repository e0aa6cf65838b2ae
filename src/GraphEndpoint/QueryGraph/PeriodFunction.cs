namespace GraphEndpoint.QueryGraph;

/// <summary>Our functions on periods (docs/periods.md). <see cref="PeriodSignatures"/> has their IRIs and arguments.</summary>
internal enum PeriodFunction
{
    // Allen's relations, in an order in which each is as far from one end as its converse is from the other.
    Before,
    Meets,
    Overlaps,
    FinishedBy,
    Contains,
    Starts,
    Equals,
    StartedBy,
    During,
    Finishes,
    OverlappedBy,
    MetBy,
    After,

    Intersects,
    IntersectionFrom,
    IntersectionUntil,
    HoldsAt,
    PeriodLength,

    // These take what ge:coalesce gives.
    Longest,
    Enclosing,
    From,
    Until,
}
