using System.Globalization;

namespace GraphEndpoint.Tests.Robustness;

/// <summary>The environment variables that turn a quick test into a long run (docs/testing.md).</summary>
internal static class LongRun
{
    public static int Seed { get; } = Number("GRAPH_ENDPOINT_SEED", 1);

    public static int MutationScale { get; } = Number("GRAPH_ENDPOINT_MUTATION_SCALE", 1);

    public static int Number(string variable, int usual) => Environment.GetEnvironmentVariable(variable) switch
    {
        null or "" => usual,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0 => number,
        var text => throw new InvalidOperationException($"{variable} must be a positive number, not '{text}'."),
    };
}
