namespace GraphEndpoint.Benchmarks;

/// <summary>Queries that are reported together: those of one set, or the feature queries, which use the data of two.</summary>
internal sealed record Suite(string Name, IReadOnlyList<BenchmarkSet> Parts)
{
    public const string Features = "features";
    public const string WatDiv = "watdiv-10m";
    public const string Bsbm = "bsbm-1m";

    public IReadOnlyList<Query> Queries { get; } = [.. Parts.SelectMany(part => part.Queries)];

    /// <summary>Only the feature queries have one right answer each, which can be compared term by term.</summary>
    public bool IsCheckedByContent => Name == Features;

    /// <summary>Reads a suite with the named queries, or with all if none is named.</summary>
    public static Suite Read(string name, string[] queryNames)
    {
        var folder = Path.Combine(Places.Shared, "bench");
        BenchmarkSet[] sets = name == Features
            ? [BenchmarkSet.Read(folder, WatDiv).WithFeatureQueries(), BenchmarkSet.Read(folder, Bsbm).WithFeatureQueries()]
            : [BenchmarkSet.Read(folder, name)];
        var parts = sets
            .Select(set => set with { Queries = [.. set.Queries.Where(query => queryNames is [] || queryNames.Contains(query.Name))] })
            .Where(set => set.Queries.Count > 0)
            .ToList();
        return parts.Count > 0
            ? new(name, parts)
            : throw new BenchmarkException($"{name} has none of the queries {string.Join(", ", queryNames)}.");
    }
}
