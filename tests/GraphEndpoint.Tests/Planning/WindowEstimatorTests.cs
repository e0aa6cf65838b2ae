using GraphEndpoint.Planning;
using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Planning;

public sealed class WindowEstimatorTests(ClusteredTowns towns) : IClassFixture<ClusteredTowns>
{
    private const string Located = "?f :geometry ?n . ?n :wkt ?g . ";

    private static readonly Box World = new(-180, -90, 180, 90);

    [Theory]
    [InlineData("?f a :Town")]
    [InlineData("?f a :River")]
    [InlineData("?f :in :region1")]
    [InlineData("?f a :Town; :in ?r . ?r :side 'east'")]
    [InlineData("?f :in ?r . ?r :side 'west' . ?f :size 3")]
    [InlineData("?visitor :visits ?f")]
    [InlineData("?f :in ?r . ?r :capital ?f")]
    [InlineData("?f ?p :region2")]
    [InlineData("?f :in ?r . ?r ?p ?o")]
    public void Estimates_wide_and_narrow_windows_on_clusters(string patterns)
    {
        var errors = Errors(Located + patterns, SpatialStatistics.Bundles);

        Assert.InRange(errors[errors.Count / 2], 1, 1.4);
        Assert.InRange(errors[errors.Count * 9 / 10], 1, 3);
    }

    [Fact]
    public void Each_statistic_improves_on_the_one_before()
    {
        string[] patterns = ["?f a :Town", "?f a :River", "?f :in :region1", "?visitor :visits ?f"];
        double MeanError(SpatialStatistics kind) => Math.Exp(patterns.SelectMany(each => Errors(Located + each, kind)).Average(Math.Log));

        Assert.True(1.5 * MeanError(SpatialStatistics.Bundles) < MeanError(SpatialStatistics.Tiles));
        Assert.True(1.5 * MeanError(SpatialStatistics.Tiles) < MeanError(SpatialStatistics.None));
    }

    [Fact]
    public void Expects_next_to_nothing_beyond_a_constants_region()
    {
        const string Patterns = Located + "?f :in :region0";
        var rows = BoxesOf(towns.Data, Patterns);
        var elsewhere = WindowsAround(BoxesOf(towns.Data, Located)).Where(window => !rows.Exists(box => box.Intersects(window))).ToList();

        Assert.NotEmpty(elsewhere);
        Assert.All(elsewhere, window => Assert.InRange(rows.Count * ShareOf(towns.Data, Patterns, window), 0.1, 2));
    }

    [Fact]
    public void Counts_the_candidates_of_a_search()
    {
        var all = BoxesOf(towns.Data, "?n :wkt ?g");
        foreach (var window in WindowsAround(all))
        {
            var count = all.Count(box => box.Intersects(window));
            Assert.InRange(Estimate(towns.Data, estimator => estimator.CandidatesIn([window])), 0.8 * count, 1.25 * count);
        }
    }

    [Theory]
    [InlineData("Town", "Town", 0.05)]
    [InlineData("Town", "River", 0)]
    [InlineData("River", "River", 0)]
    public void Estimates_the_pairs_of_a_spatial_join(string leftClass, string rightClass, double degrees)
    {
        var (left, right) = (BoxesOf(towns.Data, $"{Located} ?f a :{leftClass}"), BoxesOf(towns.Data, $"{Located} ?f a :{rightClass}"));
        var probes = left.Where((_, index) => index % (1 + (left.Count / 1000)) == 0)
            .Select(box => new Box(box.MinX - degrees, box.MinY - degrees, box.MaxX + degrees, box.MaxY + degrees));
        var expected = probes.Average(probe => (double)right.Count(box => box.Intersects(probe)) / right.Count);
        var triples = Parse($"{Located} ?f a :{leftClass} . ?e a :{rightClass}; :geometry ?m . ?m :wkt ?h");

        var share = Estimate(
            towns.Data, estimator => estimator.PairShareOf(Named(triples, "g"), Named(triples, "h"), degrees * 111_000, triples));

        Assert.InRange(share, expected / 2, expected * 2);
    }

    [Theory]
    [InlineData("?f a :Unknown")]
    [InlineData("?f :unknown ?x . ?x ?p ?x")]
    [InlineData("?f :in :region1, :region2")]
    [InlineData("?a ?b ?g . ?g ?c ?g")]
    public void Gives_a_share_above_zero_where_nothing_matches(string patterns)
    {
        using var empty = new TestDatabase("");
        foreach (var data in new[] { towns.Data, empty })
        {
            Assert.InRange(ShareOf(data, Located + patterns, Box.OfPoint(170, 80)), 1e-9, 0.01);
            Assert.InRange(ShareOf(data, Located + patterns, World), 0.01, 1);
        }
    }

    [Fact]
    public void Estimates_data_that_is_only_in_the_log()
    {
        using var data = new TestDatabase("");
        data.Update($"INSERT DATA {{ {string.Concat(Enumerable.Range(0, 100).Select(n => ClusteredTowns.Feature(n, $"POINT({n} 0)")))} }}");

        Assert.Equal(0.25, ShareOf(data, Located, new(-0.5, -1, 24.5, 1)), 0.02);
    }

    [Fact]
    public void Tells_a_named_graph_from_the_others()
    {
        var features = Enumerable.Range(0, 100).Select(n => $":graph{n / 50} {{ {ClusteredTowns.Feature(n, $"POINT({n} 0)")} }} ");
        using var data = new TestDatabase(string.Concat(features));
        using var snapshot = data.Database.Acquire();
        var view = new DatasetView(snapshot, null, unionDefaultGraph: false);
        var triples = Parse(Located);
        var estimator = new WindowEstimator(view, view.ScopeOf(new(new Iri("http://example.org/graph0"))));

        Assert.Equal(0.5, estimator.ShareOf(Named(triples, "g"), [new(-0.5, -1, 24.5, 1)], triples), 0.001);
    }

    private static Seq<TriplePattern> Parse(string patterns) => TriplesOf(TestDatabase.Parse($"SELECT * {{ {patterns} }}").Body).ToSeq();

    private static IEnumerable<TriplePattern> TriplesOf(Operator node) =>
        node is GraphPattern pattern ? pattern.Triples : node.GetInputs().SelectMany(TriplesOf);

    private static Variable Named(Seq<TriplePattern> triples, string name) =>
        triples.SelectMany(triple => triple.Variables).First(variable => variable.Name == name);

    private static List<Box> BoxesOf(TestDatabase data, string patterns) =>
        [.. data.Answer($"SELECT ?g {{ {patterns} }}").Rows.Select(row => Shape.Parse((Literal)row[0]!)!.Bounds!.Value)];

    /// <summary>From 0.1 to 50 degrees wide, each around one of some boxes.</summary>
    private static List<Box> WindowsAround(List<Box> boxes)
    {
        var random = new Random(7);
        return
        [
            .. Enumerable.Range(0, 40).Select(n => (Box: boxes[random.Next(boxes.Count)], Half: 0.05 * Math.Pow(2, n % 10)))
                .Select(at => new Box(at.Box.MinX - at.Half, at.Box.MinY - at.Half, at.Box.MinX + at.Half, at.Box.MinY + at.Half)),
        ];
    }

    private static double Estimate(TestDatabase data, Func<WindowEstimator, double> estimate, SpatialStatistics kind = default)
    {
        using var snapshot = data.Database.Acquire();
        return estimate(new(new(snapshot, null, unionDefaultGraph: false) { Tuning = new() { SpatialStatistics = kind } }, null));
    }

    private static double ShareOf(TestDatabase data, string patterns, Box window, SpatialStatistics kind = default)
    {
        var triples = Parse(patterns);
        return Estimate(data, estimator => estimator.ShareOf(Named(triples, "g"), [window], triples), kind);
    }

    /// <summary>The q-errors, ascending.</summary>
    private List<double> Errors(string patterns, SpatialStatistics kind)
    {
        var rows = BoxesOf(towns.Data, patterns);
        return [.. WindowsAround(rows).Select(ErrorIn).Order()];

        double ErrorIn(Box window)
        {
            var estimate = Math.Max(1, rows.Count * ShareOf(towns.Data, patterns, window, kind));
            var truth = Math.Max(1, rows.Count(box => box.Intersects(window)));
            return Math.Max(estimate / truth, truth / estimate);
        }
    }
}
