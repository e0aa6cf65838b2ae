using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.QueryGraph;

/// <summary>The names of GeoSPARQL's aggregates, which are written as calls of functions.</summary>
internal static class SpatialAggregates
{
    /// <summary>What geof:aggConcaveHull and geof:concaveHull take without a second argument.</summary>
    public const decimal DefaultConvexity = 0.5m;

    private static readonly Dictionary<Iri, AggregateFunction> ByName =
        Enum.GetValues<AggregateFunction>().Where(Includes).ToDictionary(NameOf);

    public static bool Includes(AggregateFunction function) => function is >= AggregateFunction.BoundingBox and <= AggregateFunction.Union;

    public static AggregateFunction? Named(Iri name) => ByName.TryGetValue(name, out var function) ? function : null;

    public static string LocalNameOf(AggregateFunction function) => $"agg{function}";

    public static Iri NameOf(AggregateFunction function) => new(Geo.FunctionNamespace + LocalNameOf(function));
}
