using System.Reflection;

namespace GraphEndpoint.Benchmarks;

/// <summary>Where the benchmarks find their files.</summary>
internal static class Places
{
    /// <summary>We run from tests/Benchmarks/bin/CONFIGURATION/FRAMEWORK.</summary>
    public static readonly string Repository = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../.."));

    public static readonly string Sources = Path.Combine(Repository, "tests", "Benchmarks");

    public static readonly string Shared =
        Path.GetFullPath(Environment.GetEnvironmentVariable("GRAPH_ENDPOINT_SUITES") ?? Path.Combine(Repository, "..", "shared"));

    /// <summary>The command that was built along with this program.</summary>
    public static string BuiltCommand()
    {
        if (typeof(Places).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()?.Configuration != "Release")
        {
            throw new BenchmarkException("Only a Release build is worth measuring: pass -c Release to dotnet run.");
        }

        var framework = new DirectoryInfo(AppContext.BaseDirectory).Name;
        return Path.Combine(Repository, "src", "GraphEndpoint.Cli", "bin", "Release", framework, GraphEndpointEngine.Name);
    }
}
