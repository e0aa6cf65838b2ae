namespace GraphEndpoint.Planning;

/// <summary>The derived indexes that a query may use. None changes an answer.</summary>
[Flags]
internal enum Indexes
{
    None = 0,
    Reachability = 1,
    Spatial = 2,
    Periods = 4,
    All = Reachability | Spatial | Periods,
}
