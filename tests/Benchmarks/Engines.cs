using GraphEndpoint.Benchmarks.Peers;

namespace GraphEndpoint.Benchmarks;

/// <summary>The engines that can be measured.</summary>
internal static class Engines
{
    public static readonly string[] Names =
        [GraphEndpointEngine.Name, VirtuosoEngine.Name, JenaEngine.Name, OxigraphEngine.Name, DotNetRdfEngine.Name];

    /// <summary>Fails on a missing peer before any time is spent on the others.</summary>
    public static void Check(string[] names)
    {
        if (names is [] || names.Except(Names).Any() || names.Distinct().Count() < names.Length)
        {
            throw new BenchmarkException($"--engines takes some of {string.Join(',', Names)}, each once.");
        }

        if (names.Contains(VirtuosoEngine.Name))
        {
            VirtuosoEngine.CheckInstalled();
        }

        if (names.Contains(JenaEngine.Name))
        {
            JenaEngine.CheckInstalled();
        }

        if (names.Contains(OxigraphEngine.Name))
        {
            OxigraphEngine.CheckInstalled();
        }
    }
}
