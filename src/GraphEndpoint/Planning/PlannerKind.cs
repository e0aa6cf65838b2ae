namespace GraphEndpoint.Planning;

internal enum PlannerKind
{
    /// <summary>Orders a join greedily, then searches for as long as its estimated cost pays for, and remembers the result.</summary>
    Auto,

    /// <summary>Takes Edmonds' branching as it is.</summary>
    Edmonds,

    /// <summary>Searches every join by dynamic programming, however cheap it is.</summary>
    Dp,
}
