using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Planning;

public sealed class EstimatorTests(EstimatorTests.Shop shop) : IClassFixture<EstimatorTests.Shop>
{
    [Theory]
    [InlineData("?x a :Book")]
    [InlineData(":book7 :price ?p")]
    [InlineData(":book7 a :Book")]
    [InlineData(":book7 a :Film")]
    [InlineData(":book7 ?p ?o")]
    [InlineData("?s ?p :user0")]
    [InlineData(":book7 ?p :user7")]
    [InlineData("?s ?p ?o")]
    [InlineData("?x :absent ?y. ?x a ?t")]
    [InlineData("GRAPH :g { ?x :price ?p }")]
    [InlineData("GRAPH :g { :book7 :price ?p }")]
    [InlineData("GRAPH ?g { ?x :price ?p }")]
    [InlineData("?x a ?t. ?y a ?t")]
    [InlineData("?x :prize ?z; :likedBy ?u; :isbn ?i")]
    [InlineData("?x :pages ?n FILTER(?n < 137)")]
    [InlineData("?x :pages ?n FILTER(?n >= 1000.5) FILTER(1100 > ?n)")]
    [InlineData("?x :pages ?n FILTER(?n IN (3, 4, 99999))")]
    [InlineData("?x :isbn ?i FILTER(?i >= 'i29')")]
    [InlineData("?x a ?t FILTER(STRENDS(STR(?t), 'Film'))")]
    public void Counts_and_complete_samples_are_exact(string pattern) =>
        Assert.Equal(RowsOf(shop.Database, pattern), Estimate(shop.Database, pattern), tolerance: 0.5);

    [Theory]
    [InlineData("?x :isbn ?i; :pages ?n; :price ?p", "predicates that go together")]
    [InlineData("?x :price ?p; :isbn ?i; :likedBy ?u", "a star with a multi-valued arm")]
    [InlineData("?x a :Film; :minutes ?m; :price ?p", "a class that implies its predicates")]
    [InlineData("?x a :User; :price ?p", "ends that barely overlap")]
    [InlineData("?x :likedBy ?u. ?y :likedBy ?u", "skew on both sides")]
    [InlineData("?x :likedBy ?u. ?u :knows ?v", "object to subject")]
    [InlineData("?x :likedBy ?u. ?u :admin true", "a frequent value that a constant selects")]
    [InlineData("?u :knows ?v. ?v :knows ?u", "mutual links")]
    [InlineData("?x :maker ?m. ?x :isbn ?i. ?m :prints ?k", "correlation between the ends of a pattern")]
    [InlineData("{ SELECT ?x { ?x a :Film } } ?x :minutes ?m", "a join with the rows of a subquery")]
    [InlineData("?x a :Book; ?p ?o", "a variable predicate")]
    [InlineData("?x :minutes ?m FILTER(?m < 500)", "values that are not inline")]
    [InlineData("?x :isbn ?i FILTER(CONTAINS(?i, '1'))", "a string test")]
    [InlineData("?x a :Film OPTIONAL { ?x :likedBy ?u }", "an optional part that does not match")]
    [InlineData("?x :price ?p OPTIONAL { ?x :likedBy ?u }", "an optional part that matches some rows twice")]
    [InlineData("?x a ?t FILTER EXISTS { ?x :minutes ?m }", "the share with a partner")]
    [InlineData("?x a ?t FILTER NOT EXISTS { ?x :minutes ?m }", "the share without a partner")]
    [InlineData("?x a ?t FILTER EXISTS { ?x :pages ?n FILTER(?n < 300) }", "partners under a condition")]
    [InlineData("?x a ?t MINUS { ?x :price ?p }", "the share that is left")]
    [InlineData("?x :likedBy|:absent :user0", "a path from a frequent value")]
    [InlineData(":book7 :knows* ?y", "a closure that cannot start")]
    public void Samples_come_close(string pattern, string because)
    {
        var ratio = Estimate(shop.Database, pattern) / RowsOf(shop.Database, pattern);

        Assert.True(ratio is > 0.7 and < 1.4, $"{because}: the estimate is {ratio} times the rows");
    }

    [Theory]
    [InlineData("?x :isbn ?i; :minutes ?m")]
    [InlineData("?x a :Film; :pages ?n")]
    [InlineData("?x :maker ?m. ?x :minutes ?i. ?m :prints ?k")]
    public void A_join_of_what_excludes_each_other_is_small_but_not_nothing(string pattern)
    {
        Assert.Equal(0, RowsOf(shop.Database, pattern));
        Assert.InRange(Estimate(shop.Database, pattern), double.Epsilon, 10);
    }

    [Fact]
    public void The_steps_of_an_optional_part_know_where_their_rows_come_from()
    {
        using var snapshot = shop.Database.Database.Acquire();
        var model = TestDatabase.Parse("SELECT * { ?x a :Film OPTIONAL { ?x :minutes ?m } }");
        var plan = Planner.Plan(model, new(snapshot, dataset: null, unionDefaultGraph: false), PlannerKind.Auto, CancellationToken.None);

        Assert.Equal(2000, plan.Body.SelectMany(step => step.GetPipelines()).Single()[^1].EstimatedRows, tolerance: 20);
    }

    [Fact]
    public void Subsets_have_rows_and_distinct_values()
    {
        using var snapshot = shop.Database.Database.Acquire();
        var triples = TriplesOf("?x a :Book. ?x :maker ?m. ?u :admin true. ?x :likedBy ?v");
        var estimates = EstimatorOf(snapshot).OfPatterns(triples);

        Assert.Equal(1, estimates.RowsOf(0));
        Assert.Equal(3000, estimates.RowsOf(0b0011));
        Assert.Equal(3000 * 1000, estimates.RowsOf(0b0111));
        Assert.InRange(estimates.RowsOf(0b1001), 5900, 6000);
        Assert.Equal(3000, estimates.DistinctOf(0b1001, (Variable)triples[0].Subject), tolerance: 1);
        Assert.Equal(20, estimates.DistinctOf(0b0010, (Variable)triples[1].Object));
    }

    [Fact]
    public void Order_names_and_earlier_queries_do_not_matter()
    {
        string[] triples =
            ["?x :likedBy ?u", "?u :knows ?v", "?v :knows ?u", "?x :price ?p", "?x :maker ?m", "?m :prints ?k", "?x a :Book"];
        using var fresh = new Shop();
        var expected = Estimate(fresh.Database, string.Join(". ", triples));
        var random = new Random(1);

        Parallel.ForEach(Enumerable.Range(0, 50).Select(_ => triples.OrderBy(_ => random.Next()).ToArray()).ToList(), shuffled =>
            Assert.Equal(expected, Estimate(shop.Database, string.Join(". ", shuffled).Replace("?u", "?z", StringComparison.Ordinal))));
    }

    [Fact]
    public void Estimates_follow_unmerged_changes_and_merges()
    {
        const string Books = "?x :isbn ?i; :price ?p";
        const string New = "?x :isbn ?i; :stock ?s";
        using var changed = new Shop();
        var database = changed.Database;
        Assert.Equal(3000, Estimate(database, Books), tolerance: 30);

        database.Update("DELETE { ?x :isbn ?i } WHERE { ?x :isbn ?i; :pages ?n FILTER(?n < 1000) }");
        database.Update("INSERT { ?x :stock 1 } WHERE { ?x :minutes ?m }");
        Assert.Equal(2000, Estimate(database, Books), tolerance: 30);
        Assert.InRange(Estimate(database, New), 1000, 2000);

        database.Database.Merge();
        Assert.InRange(Estimate(database, New), 0, 10);
    }

    [Fact]
    public void The_most_patterns_give_a_finite_estimate()
    {
        var star = string.Join(". ", Enumerable.Range(0, PatternEstimates.MostTriples).Select(n => $"?x{n} :likedBy ?u"));

        Assert.Equal(1, Estimate(shop.Database, star) / Cardinality.MostRows, tolerance: 0.001);
    }

    [Fact]
    public void The_summary_lists_frequent_objects_and_characteristic_sets()
    {
        var statistics = shop.Database.Database.GetStatistics();

        var liked = Assert.Single(statistics.FrequentObjects, each => $"{each.Predicate}".Contains("likedBy", StringComparison.Ordinal));
        Assert.Equal(("<http://example.org/user0>", 3000), ($"{liked.Value}", liked.Statements));
        Assert.Equal(6, statistics.CharacteristicSets[0].Predicates.Count);
        Assert.InRange(statistics.CharacteristicSets[0].Subjects, 2800, 3200);
    }

    private static Estimator EstimatorOf(Snapshot snapshot) =>
        new Estimator(new(snapshot, dataset: null, unionDefaultGraph: false), CancellationToken.None).In(default);

    private static Seq<TriplePattern> TriplesOf(string pattern) =>
        ((GraphPattern)TestDatabase.Parse($"ASK {{ {pattern} }}").Body).Triples;

    private static double Estimate(TestDatabase database, string pattern)
    {
        using var snapshot = database.Database.Acquire();
        return EstimatorOf(snapshot).Of(TestDatabase.Parse($"ASK {{ {pattern} }}").Body).Rows;
    }

    private static double RowsOf(TestDatabase database, string pattern) =>
        double.Parse(database.Rows($"SELECT (COUNT(*) AS ?rows) {{ {pattern} }}")[0], System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>3,000 books, 2,000 films and 2,000 users, of whom the first likes every book and the first five have a price.</summary>
    public sealed class Shop : IDisposable
    {
        public Shop()
        {
            IEnumerable<string> statements =
            [
                .. Each(3000, n => $":book{n} a :Book; :isbn 'i{n}'; :pages {n}; :price {n % 50}; :maker :press{n % 10} ."),
                .. Each(3000, n => $":book{n} :likedBy :user0, :user{n % 2000} ."),
                .. Each(2000, n => $":film{n} a :Film; :minutes {n}e0; :price {n % 30}; :maker :studio{n % 10} ."),
                .. Each(2000, n => $":user{n} a :User; :knows :user{n ^ 1}; :admin {(n % 2 == 0 ? "true" : "false")} ."),
                .. Each(5, n => $":user{n} :price 1 . :book{n} :prize :gold . GRAPH :g {{ :book7 :price {100 + n} }}"),
                .. Each(10, n => $":press{n} :prints :paper . GRAPH :h {{ :film{n} :price 100 }}"),
            ];
            Database = new(string.Join('\n', statements));
            Database.Database.Compact();
        }

        internal TestDatabase Database { get; }

        public void Dispose() => Database.Dispose();

        private static IEnumerable<string> Each(int count, Func<int, string> text) => Enumerable.Range(0, count).Select(text);
    }
}
