using GraphEndpoint.Planning;
using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms.Geometries;
using GraphEndpoint.Tests.Support;
using static System.FormattableString;

namespace GraphEndpoint.Tests.Execution;

/// <summary>The R-tree and the selection against the plain functions, on random geometries and windows.</summary>
public sealed class SpatialOperatorTests
{
    private const string Prefixes =
        $"PREFIX geo: <{Geo.Namespace}> PREFIX geof: <{Geo.FunctionNamespace}> PREFIX ge: <urn:graph-endpoint:> ";
    private const string Paris = "'POINT(2 48)'^^geo:wktLiteral";

    private static readonly string[] Relations =
    [
        "sfWithin", "sfContains", "sfIntersects", "sfTouches", "sfOverlaps", "sfCrosses", "sfEquals", "sfDisjoint", "ehInside",
        "ehCoveredBy", "ehMeet", "rcc8ec", "rcc8ntpp",
    ];

    private readonly Random random = new(1);
    private int withRows;

    [Fact]
    public void Index_and_selection_agree_with_the_functions_also_after_updates()
    {
        using var data = new TestDatabase(Prefixes + Features(0, 150));
        CheckSome(data);
        data.Update($"{Prefixes} INSERT DATA {{ {Features(140, 40)} }}; DELETE WHERE {{ ?f :kind 2; :at ?g; :lat ?lat }}");
        CheckSome(data);
        data.Database.Merge();
        data.Update($"{Prefixes} INSERT DATA {{ {Features(170, 20)} GRAPH :g {{ {Features(0, 20)} }} }}");
        CheckSome(data);

        Assert.InRange(withRows, 100, int.MaxValue);
    }

    [Theory]
    [InlineData("?f :at ?g FILTER(geof:sfWithin(?g, 'POLYGON((2 48, 3 48, 3 49, 2 48))'^^geo:wktLiteral)) }", "rtree-scan")]
    [InlineData("?f :at ?g; :name 7 FILTER(geof:sfWithin(?g, 'POLYGON((0 0, 99 0, 0 89, 0 0))'^^geo:wktLiteral)) }", "spatial-selection")]
    [InlineData($"?f :at ?g BIND(geof:metricDistance(?g, {Paris}) AS ?d) FILTER(?d < 9000) }}", "rtree-scan")]
    [InlineData($"?f :lat ?y; :long ?x FILTER(geof:metricDistance(ge:point(?y, ?x), {Paris}) < 9000) }}", "rtree-scan")]
    [InlineData("?f :at ?g . ?e :at ?h FILTER(geof:metricDistance(?g, ?h) < 9000) }", "rtree-join")]
    [InlineData($"?f :at ?g }} ORDER BY geof:metricDistance(?g, {Paris}) LIMIT 3", "rtree-nearest")]
    public void The_planners_choose_by_cost_and_show_the_alternative(string rest, string kind)
    {
        using var data = new TestDatabase(Prefixes + string.Concat(Enumerable.Range(0, 3000).Select(number =>
            $":f{number} :name {number}; :lat {20 + (number / 60)}; :long {number % 60}; "
            + $":at 'POINT({number % 60} {20 + (number / 60)})'^^geo:wktLiteral . ")));

        Assert.All(Enum.GetValues<PlannerKind>(), planner => Assert.Contains(Plan(planner), step => step.Kind == kind));
        Assert.Contains("µs against", Plan(PlannerKind.Auto).First(step => step.Kind == kind).Detail);

        IEnumerable<StepOutline> Plan(PlannerKind planner) =>
            Flat(data.Plan($"{Prefixes} SELECT * {{ {rest}", new() { Planner = planner }));
    }

    private static IEnumerable<StepOutline> Flat(Seq<StepOutline> steps) =>
        steps.SelectMany(step => step.Pipelines.SelectMany(Flat).Prepend(step));

    private void CheckSome(TestDatabase data)
    {
        for (var round = 0; round < 8; round++)
        {
            var relation = "geof:" + Relations[random.Next(Relations.Length)];
            var (metres, limit) = (random.Next(4) * 150_000, random.Next(1, 30));
            Check(data, $"* {{ ?f :at ?g FILTER({relation}(?g, {Geometry()})) }}");
            Check(data, $"* {{ ?f :at ?g; :kind 1 FILTER(geof:sfIntersects({Geometry()}, ?g)) }}");
            Check(data, $"* {{ ?f :at ?g FILTER(geof:metricDistance({Geometry()}, ?g) <= {metres}) }}");
            Check(data, $"* {{ ?f :at ?g; :kind 0 . ?e :at ?h; :kind 1 FILTER({relation}(?g, ?h)) }}");
            Check(data, $"* {{ :f{round} :at ?g OPTIONAL {{ ?e :at ?h FILTER(geof:metricDistance(?g, ?h) < {metres}) }} }}");
            Check(data, $"* {{ GRAPH ?in {{ ?f :at ?g FILTER(geof:sfIntersects(?g, geof:envelope({Geometry()}))) }} }}");
            Check(data, $"* {{ ?f :lat ?y; :long ?x FILTER(geof:metricDistance(ge:point(?y, ?x), {Geometry()}) < {metres}) }}");
            Check(data, $"* {{ ?f :rss ?p FILTER(geof:sfIntersects(ge:point(?p), {Geometry()})) }}");
            Check(data, $"?f ?d {{ ?f :at ?g; :kind 1 BIND(geof:metricDistance(?g, {Geometry()}) AS ?d) }} ORDER BY ?d ?f LIMIT {limit}");
        }
    }

    private void Check(TestDatabase data, string query)
    {
        var expected = Rows(new() { Indexes = Indexes.None });
        withRows += expected.Count > 0 ? 1 : 0;
        foreach (var planner in (PlannerKind[])[PlannerKind.Auto, PlannerKind.Edmonds])
        {
            foreach (var spatial in Enum.GetValues<SpatialOperator>())
            {
                Assert.True(expected.SequenceEqual(Rows(new() { Planner = planner, Spatial = spatial })), $"{planner}, {spatial}: {query}");
            }
        }

        List<string> Rows(QueryOptions options) => [.. data.Rows($"{Prefixes} SELECT {query}", options).Order(StringComparer.Ordinal)];
    }

    private string Features(int first, int count) => string.Concat(Enumerable.Range(first, count).Select(number =>
    {
        var (x, y) = Place();
        return Invariant($":f{number} :kind {number % 3}; :at {Geometry()}; :lat {y}; :long '{x}'; :rss '{y} {x}' . ");
    }));

    /// <summary>On a coarse grid, so that geometries touch: near the origin, at the antimeridian, and at a pole.</summary>
    private (int X, int Y) Place() => random.Next(5) switch
    {
        0 => (random.Next(2) == 0 ? 177 + random.Next(2) : -180 + random.Next(2), random.Next(3)),
        1 => (random.Next(-3, 3) * 60, 86 + random.Next(3)),
        _ => (random.Next(6), random.Next(6)),
    };

    private string Geometry()
    {
        var ((x, y), size) = (Place(), random.Next(1, 3));
        var text = random.Next(24) switch
        {
            < 8 => $"POINT({x} {y})",
            < 10 => $"<http://www.opengis.net/def/crs/EPSG/0/4326> POINT({y} {x})",
            < 13 => $"LINESTRING({x} {y}, {x + size} {y + 1})",
            < 17 => $"POLYGON(({x} {y}, {x + size} {y}, {x + size} {y + size}, {x} {y + size}, {x} {y}))",
            < 20 => $"POLYGON(({x} {y}, {x + 2} {y}, {x} {y + 2}, {x} {y}))",
            20 => $"MULTIPOINT(({x} {y}), (179 1), (-179 1))",
            21 => $"<urn:other> POINT({size} 1)",
            _ => size == 1 ? "POINT EMPTY" : "POINT(",
        };
        return random.Next(40) == 0 ? "'no geometry'" : $"'{text}'^^geo:wktLiteral";
    }
}
