using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning;

/// <summary>Makes the step that joins a pipeline's rows with a triple pattern.</summary>
internal static class PatternSteps
{
    /// <param name="pipeline">The rows so far.</param>
    /// <param name="triple">The pattern.</param>
    /// <param name="key">The variable to use as the key, if the pattern has a choice.</param>
    /// <param name="count">How many triples match the pattern.</param>
    /// <param name="objects">The ranges outside which the join's conditions reject the pattern's object.</param>
    /// <param name="forced">The method to use wherever it is legal.</param>
    public static Step For(Pipeline pipeline, TriplePattern triple, Variable? key, double count, Seq<IdRange>? objects, JoinMethod? forced)
    {
        var free = (triple.Variables | pipeline.Graph.Variables) - pipeline.Certain;
        var hasSubject = IsBound(triple.Subject, pipeline.Possible);
        var hasObject = IsBound(triple.Object, pipeline.Possible);
        var startsAtObject = hasSubject == hasObject
            ? triple.Subject is Variable && (triple.Object is Constant || triple.Object == key)
            : hasObject;
        var direction = startsAtObject ? Direction.Backward : Direction.Forward;
        if (triple.Predicate is not Constant)
        {
            return new MatchStep(triple, pipeline.Graph, direction, free, free - pipeline.Possible);
        }

        if (free.IsEmpty)
        {
            return new ContainsStep(triple, pipeline.Graph, direction);
        }

        var ascends = hasSubject != hasObject && pipeline.Order is { } order && order == (startsAtObject ? triple.Object : triple.Subject);
        return new MatchStep(triple, pipeline.Graph, direction, free, free - pipeline.Possible)
        {
            IsMerge = ascends && (forced is null ? Costs.PrefersMerge(pipeline.Estimate.Rows, count) : forced == JoinMethod.Merge),
            Keys = startsAtObject && !hasObject ? objects : null,
        };
    }

    /// <summary>The ranges to which conditions confine the object of a pattern that could be scanned.</summary>
    public static Seq<IdRange>? RangesOf(TriplePattern triple, List<Expression> conditions, DatasetView data)
    {
        if (triple is not { Subject: Variable, Predicate: Constant, Object: Variable value })
        {
            return null;
        }

        foreach (var condition in conditions)
        {
            if (!condition.Facts.HasExists && condition.Variables.Contains(value))
            {
                return ValueRanges.Of(conditions, value, data);
            }
        }

        return null;
    }

    private static bool IsBound(Atom atom, VariableSet bound) => atom is not Variable variable || bound.Contains(variable);
}
