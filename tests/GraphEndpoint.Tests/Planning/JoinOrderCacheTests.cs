using GraphEndpoint.Planning;
using GraphEndpoint.Planning.JoinOrdering;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Planning;

public sealed class JoinOrderCacheTests(PlanningData data) : IClassFixture<PlanningData>
{
    private const string Query = "SELECT * { ?x :group :g1500; :some ?y; :colour ?c }";

    private readonly JoinOrderCache cache = new();

    [Theory]
    [InlineData("SELECT * { ?x :group :g1700; :some ?y; :colour ?c }", true)]
    [InlineData("SELECT * { ?a :colour ?b . { ?a :some ?d } ?a :group :g1500 }", true)]
    [InlineData("SELECT * { ?x :group :g0; :some ?y; :colour ?c }", false)]
    [InlineData("SELECT * { ?x :group :absent; :some ?y; :colour ?c }", false)]
    [InlineData("SELECT * { ?x :group :g1500; :some ?y; :label ?c }", false)]
    [InlineData("SELECT * { ?x :group :g1500; :some ?y . ?y :colour ?c }", false)]
    [InlineData("SELECT * { ?x :group :g1500; :some ?y; :colour ?c FILTER(?c != ?y) }", false)]
    [InlineData("SELECT * { ?x :size 5 OPTIONAL { ?x :group :g1500; :some ?y; :colour ?c } }", false)]
    public void An_order_is_reused_for_the_same_shape_and_like_counts_only(string second, bool isReused)
    {
        Outline(Query);

        var outline = Outline(second);

        Assert.Equal(isReused ? 1 : 2, cache.Count);
        Assert.Equal(data.Outline(second, PlannerKind.Auto), outline);
    }

    [Fact]
    public void An_order_outlives_small_changes_of_the_data_but_not_large_ones()
    {
        using var changing = new TestDatabase(Triples(":a", 0, 20) + Triples(":b", 0, 200) + Triples(":c", 0, 200));
        string FirstPredicate()
        {
            using var snapshot = changing.Database.Acquire();
            var view = new DatasetView(snapshot, null, unionDefaultGraph: false) { JoinOrders = cache };
            var plan = data.Plan("SELECT * { ?s :a ?a; :b ?b; :c ?c }", PlannerKind.Auto, view);
            return Assert.IsType<MatchStep>(plan[0]).Triple.Predicate.ToString();
        }

        Assert.EndsWith("/a>", FirstPredicate());
        changing.Update($"INSERT DATA {{ {Triples(":a", 20, 5)} }}");
        Assert.EndsWith("/a>", FirstPredicate());
        Assert.Equal(1, cache.Count);

        changing.Update($"INSERT DATA {{ {Triples(":a", 25, 5000)} }}");
        Assert.DoesNotMatch("/a>$", FirstPredicate());
        Assert.Equal(2, cache.Count);

        static string Triples(string predicate, int first, int count) =>
            string.Concat(Enumerable.Range(first, count).Select(n => $":s{n} {predicate} {n} . "));
    }

    [Fact]
    public void A_reused_order_takes_the_constants_of_the_new_query()
    {
        static string Between(int low) =>
            $"SELECT ?x ?c {{ ?x :size ?s; :colour ?c; a :Node FILTER(?s > {low} && ?s < {low + 2}) }}";

        Assert.Equal([":n5001 :c1"], data.Data.Rows(Between(5000)));
        Assert.Equal([":n5102 :c2"], data.Data.Rows(Between(5101)));
    }

    [Fact]
    public void Stays_bounded_when_many_threads_fill_it()
    {
        Parallel.For(0, 3 * JoinOrderCache.Capacity, number =>
            Assert.Contains($":p{number} ", Outline($"SELECT * {{ ?x :p{number} ?y; :some ?z; :colour ?c }}")));

        Assert.InRange(cache.Count, JoinOrderCache.Capacity / 2, JoinOrderCache.Capacity);
    }

    private string Outline(string query) => data.Outline(query, PlannerKind.Auto, data.View(cache: cache));
}
