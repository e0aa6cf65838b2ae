using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning.Refining;

/// <summary>Fuses a cut with the contains checks on its variable, where its lists are long enough to intersect.</summary>
internal static class Intersections
{
    public static void Add(List<Step> steps, double inputRows, Tuning tuning)
    {
        for (var index = 0; index < steps.Count; inputRows = steps[index++].EstimatedRows)
        {
            if (steps[index] is MatchStep { Shape: MatchShape.Cut, Count: null } cut
                && (tuning.IsEager || cut.EstimatedRows >= Costs.ShortestIntersected * inputRows))
            {
                // Against many short lists, a constant's one long list is better kept as a bitmap.
                var takesConstants = tuning.IsEager || inputRows <= 1;
                while (index + 1 < steps.Count && steps[index + 1] is ContainsStep check && CanFuse(cut, check, takesConstants))
                {
                    steps[++index] = check with { IsFused = true };
                }
            }
        }
    }

    private static bool CanFuse(MatchStep cut, ContainsStep check, bool takesConstants)
    {
        var (subject, _, @object) = check.Triple;
        return check.Graph == cut.Graph
            && (subject == cut.Fresh[0]) != (@object == cut.Fresh[0])
            && (takesConstants || (subject is Variable && @object is Variable));
    }
}
