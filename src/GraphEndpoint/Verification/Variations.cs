using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Verification;

/// <summary>The ways of planning and running that every case and every generated query is put through.</summary>
internal static class Variations
{
    /// <summary>The list is fixed, so that a failure recurs without a seed. Tiny batches put a boundary into every loop.</summary>
    public static Seq<(PlannerKind Planner, Tuning Tuning)> All { get; } =
    [
        .. Enum.GetValues<PlannerKind>().Select(planner => (planner, Tuning.Default)),
        (PlannerKind.Edmonds, new() { IsEager = true, Join = JoinMethod.Cut, BatchRows = 1, Threads = 1 }),
        (Enum.GetValues<PlannerKind>()[^1], new() { IsEager = true, Join = JoinMethod.Merge, BatchRows = 5, Threads = 2 }),
        (PlannerKind.Auto, new() { Indexes = Indexes.None }),
        (PlannerKind.Auto, new() { IsEager = true, Join = JoinMethod.Hash, BatchRows = 2, Threads = 3 }),
    ];

    public static string Describe(PlannerKind planner, Tuning tuning)
    {
        var forced = tuning.Join is null ? "" : $", {tuning.Join} joins, batches of {tuning.BatchRows}, {tuning.Threads} threads";
        return $"planner {planner}{forced}{(tuning.Indexes == Indexes.All ? "" : $", indexes {tuning.Indexes}")}".ToLowerInvariant();
    }
}
