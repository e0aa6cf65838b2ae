namespace GraphEndpoint.Tests.Support;

/// <summary>Where the repository and the outside suites are.</summary>
internal static class Folders
{
    public static string Repository { get; } = FindRepository();

    public static string Shared { get; } = Path.GetFullPath(
        Environment.GetEnvironmentVariable("GRAPH_ENDPOINT_SUITES") ?? Path.Combine(Repository, "..", "shared"));

    /// <summary>Why tests on outside material are skipped, or null if they run. CI forbids skipping.</summary>
    public static string? ReasonToSkipShared { get; } =
        Directory.Exists(Path.Combine(Shared, "suites")) || Environment.GetEnvironmentVariable("GRAPH_ENDPOINT_REQUIRE_SUITES") == "1"
            ? null
            : $"The outside suites are not in {Shared}; point GRAPH_ENDPOINT_SUITES at them.";

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "GraphEndpoint.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
