namespace GraphEndpoint.Benchmarks.Writes;

internal static class MetricNames
{
    public const string Flushes = "graph_endpoint_flushes_total";
    public const string Merges = "graph_endpoint_merges_total";
    public const string UnmergedChanges = "graph_endpoint_unmerged_changes";
}
