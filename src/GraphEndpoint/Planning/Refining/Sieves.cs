using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;

namespace GraphEndpoint.Planning.Refining;

/// <summary>Passes the keys of a selective hash join sideways, to the step that binds them on the probe side.</summary>
internal static class Sieves
{
    private const double LeastRows = 2048;
    private const double GreatestShareKept = 0.5;

    public static void Add(List<Step> steps, Tuning tuning)
    {
        for (var index = 1; index < steps.Count; index++)
        {
            if (steps[index] is not HashJoinStep { Build: { Parameters.IsEmpty: true } build } join
                || !(tuning.IsEager || join.EstimatedRows <= GreatestShareKept * steps[index - 1].EstimatedRows)
                || !join.IsRowWise()
                || FindBinder(steps, index, build.Keys) is not var (binder, match, key))
            {
                continue;
            }

            var isScanOfKey = match.Shape == MatchShape.Scan
                && key == (match.Direction == Direction.Forward ? match.Triple.Subject : match.Triple.Object);
            var place = steps.FindIndex(binder + 1, step => step is not ContainsStep { IsFused: true });
            if (tuning.IsEager || (match.EstimatedRows >= LeastRows && (isScanOfKey || place < index)))
            {
                build = build with { IsSieved = true };
                steps[index++] = join with { Build = build };
                var share = Math.Min(1, join.EstimatedRows / Math.Max(1, steps[index - 2].EstimatedRows));
                steps.Insert(place, new SieveStep(key, build) { EstimatedRows = steps[place - 1].EstimatedRows * share });
            }
        }
    }

    /// <summary>The earliest pattern that binds one of the keys, and whose rows reach the join one by one with that key.</summary>
    private static (int Index, MatchStep Match, Variable Key)? FindBinder(List<Step> steps, int join, VariableSet keys)
    {
        (int, MatchStep, Variable)? earliest = null;
        for (var index = join - 1; index >= 0 && steps[index].IsRowWise(); index--)
        {
            if (steps[index] is DropStep or UnionStep or OptionalStep)
            {
                break;
            }

            if (steps[index] is MatchStep match && (match.Fresh & keys) is [var key, ..])
            {
                earliest = (index, match, key);
            }
        }

        return earliest;
    }
}
