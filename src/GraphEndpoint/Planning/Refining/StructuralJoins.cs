using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning.Refining;

/// <summary>Fuses the cut of a closure with a check of its end against a constant, so that the other ends are never listed.</summary>
internal static class StructuralJoins
{
    public static void Add(List<Step> steps)
    {
        for (var index = 0; index + 1 < steps.Count; index++)
        {
            if (steps[index] is ClosureStep { Fresh: { } end } cut && steps[index + 1] is ContainsStep check && CanFuse(cut, end, check))
            {
                steps[index] = cut with { Ends = check.Triple, EstimatedRows = check.EstimatedRows };
                steps.RemoveAt(index + 1);
            }
        }
    }

    private static bool CanFuse(ClosureStep cut, Variable end, ContainsStep check)
    {
        var (subject, _, @object) = check.Triple;
        return check.Graph == cut.Graph && ((subject == end && @object is Constant) || (@object == end && subject is Constant));
    }
}
