using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Verification.Fuzzing;

/// <summary>Windows, distances and spatial joins, which the planner may answer from the R-tree.</summary>
internal sealed partial class QueryGenerator
{
    private Phrase Located(SortedSet<string> scope)
    {
        var first = $"{Use("?s", scope)} :at {Use("?w", scope)} .";
        var isJoin = dice.Percent(35);
        var second = isJoin ? $"{Use("?y", scope)} :at {Use("?u", scope)} ." : "";
        var other = isJoin ? "?u" : dice.Geometry();
        var operands = dice.Percent(50) ? $"?w, {other}" : $"{other}, ?w";
        var relation = dice.Pick("sfWithin", "sfContains", "sfIntersects", "sfIntersects", "sfTouches", "sfEquals", "sfDisjoint");
        var distance = $"<{Geo.FunctionNamespace}metricDistance>({operands})";
        var limit = $"{dice.Pick("<", "<=")} {dice.Pick(0, 120_000, 400_000)}";
        var test = dice.Below(4) switch
        {
            0 => $"FILTER({distance} {limit})",
            1 => $"BIND({distance} AS {Use($"?v{++aliasCount}", scope)}) FILTER(?v{aliasCount} {limit})",
            _ => $"FILTER(<{Geo.FunctionNamespace}{relation}>({operands}))",
        };
        return Braced(first, dice.Percent(50) ? Triple(scope) : Phrase.Nothing, second, test);
    }
}
