using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning;

/// <summary>The cost model, in rough nanoseconds.</summary>
internal static class Costs
{
    /// <summary>Finding a key in a relation, for a cut or a contains check.</summary>
    public const double Seek = 60;

    /// <summary>The same for keys that ascend, so that each search starts where the last one ended.</summary>
    public const double OrderedSeek = 20;

    /// <summary>Producing a row.</summary>
    public const double Row = 6;

    public const double HashBuild = 40;
    public const double HashProbe = 20;

    /// <summary>Below this, looking for a better plan takes longer than it can save.</summary>
    public const double WorthReplanning = 30_000;

    public static double OfMatch(double inputRows, double outputRows) => (inputRows * Seek) + (outputRows * Row);

    public static double OfHashJoin(double buildRows, double probeRows, double outputRows) =>
        (buildRows * HashBuild) + (probeRows * HashProbe) + (outputRows * Row);

    /// <summary>Comparing atoms mostly works on ids; anything else decodes a term or looks something up.</summary>
    public static double OfCondition(Expression condition) =>
        condition is Call { Function: (>= Function.Equal and <= Function.In) or Function.SameTerm or Function.Bound } call
        && call.Arguments.All(argument => argument is Atom)
            ? 20
            : 300;

    public static double OfPipeline(Seq<Step> steps, double inputRows = 1)
    {
        var cost = 0.0;
        foreach (var step in steps)
        {
            cost += OfStep(step, inputRows);
            inputRows = step.EstimatedRows;
        }

        return cost;
    }

    private static double OfStep(Step step, double inputRows) => step switch
    {
        MatchStep or ContainsStep or BindStep => OfMatch(inputRows, step.EstimatedRows),
        FilterStep filter => inputRows * OfCondition(filter.Condition),
        PathStep => OfMatch(inputRows + step.EstimatedRows, step.EstimatedRows),
        HashJoinStep or MinusStep or SharedStep when step.GetPipelines() is [var build] =>
            OfPipeline(build) + OfHashJoin(build.IsEmpty ? 1 : build[^1].EstimatedRows, inputRows, step.EstimatedRows),
        GroupStep or DistinctStep or SortStep => inputRows * HashBuild,
        _ => step.GetPipelines().Sum(pipeline => OfPipeline(pipeline, inputRows)),
    };
}
