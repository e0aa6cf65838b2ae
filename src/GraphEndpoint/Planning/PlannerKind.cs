namespace GraphEndpoint.Planning;

internal enum PlannerKind
{
    /// <summary>Starts with Edmonds' branching, and tries other entry points while the estimated work pays for it.</summary>
    Auto,

    /// <summary>Takes the first branching as it is.</summary>
    Edmonds,
}
