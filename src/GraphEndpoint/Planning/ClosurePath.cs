using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Paths;

namespace GraphEndpoint.Planning;

/// <summary>Finds the reachability relation that answers a path: <c>+</c> or <c>*</c> over a choice of single edges.</summary>
internal static class ClosurePath
{
    public static bool IsClosure(PropertyPath path) => path is RepeatedPath { AllowsMany: true } repeated && IsOneEdge(repeated.Path);

    /// <summary>The relation, and the direction of it that leads from the path's subject to its object. Thread-safe.</summary>
    public static (Reachability Relation, Direction Direction) Resolve(RepeatedPath path, GraphScope scope, Snapshot snapshot)
    {
        var sources = SourcesOf(path.Path, scope, snapshot).Distinct()
            .OrderBy(source => source.Relation.Predicate).ThenBy(source => source.Direction).ToArray();

        // A path and its inverse share one relation.
        var direction = sources.FirstOrDefault().Direction;
        var edges = new EdgeSet(direction == Direction.Forward ? sources : Array.ConvertAll(sources, Reversed), scope);
        return (snapshot.ReachabilityOf(edges), direction);
    }

    private static bool IsOneEdge(PropertyPath path) => path switch
    {
        LinkPath or NegatedPropertySet => true,
        InversePath inverse => IsOneEdge(inverse.Path),
        AlternativePath alternative => alternative.Choices.All(IsOneEdge),
        _ => false,
    };

    private static IEnumerable<EdgeSource> SourcesOf(PropertyPath path, GraphScope scope, Snapshot snapshot)
    {
        switch (path)
        {
            case LinkPath link:
                return snapshot.FindRelation(link.Predicate) is { } relation ? [new(relation, Direction.Forward)] : [];
            case NegatedPropertySet set:
                var all = scope.SoleGraph is { IsBound: true } graph ? snapshot.RelationsIn(graph) : snapshot.Relations;
                return all.Except(set.Excluded.Select(snapshot.FindRelation)).Select(each => new EdgeSource(each!, Direction.Forward));
            case InversePath inverse:
                return SourcesOf(inverse.Path, scope, snapshot).Select(Reversed);
            default:
                return ((AlternativePath)path).Choices.SelectMany(choice => SourcesOf(choice, scope, snapshot));
        }
    }

    private static EdgeSource Reversed(EdgeSource source) => source with { Direction = source.Direction.Opposite() };
}
