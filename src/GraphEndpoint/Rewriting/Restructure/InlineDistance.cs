using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>Tests a limit on a bound distance before the BIND, where the planner can turn it into a search of the R-tree.</summary>
internal sealed class InlineDistance : Rule<Filter>
{
    /// <summary>The distance would be computed twice, and perhaps to two values.</summary>
    private static readonly Guard Stable = new("stable");

    /// <summary>Where the distance is an error, a substituted variable keeps its value.</summary>
    private static readonly Guard NotSubstituted = new("not-substituted");

    protected override Operator? Apply(Filter node, Site site)
    {
        if (node.Input is not Extend { Expression: ExtensionCall distance } bind
            || distance.Function.Value is not (Geo.FunctionNamespace + "distance" or Geo.FunctionNamespace + "metricDistance")
            || node.Conditions.Choose(condition => IsLimit(condition, bind.Variable)) is not var (limits, others)
            || !site.Holds(Stable, distance.Facts.IsStable)
            || !site.Holds(NotSubstituted, !site.Substituted.Contains(bind.Variable)))
        {
            return null;
        }

        var inlined = limits.Map(limit => limit.MapArguments(argument => argument == bind.Variable ? distance : argument));
        return Filter.Of(bind with { Input = new Filter(bind.Input, inlined) }, others);
    }

    private static bool IsLimit(Expression condition, Variable distance) =>
        condition is Call { Function: Function.Less or Function.LessOrEqual, Arguments: [var left, Constant] } && left == distance;
}
