using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Execution;

public sealed class MemoryLimitTests : IDisposable
{
    private const int Subjects = 20_000;

    private static readonly QueryOptions Tight = new() { MemoryLimit = 256 << 10 };

    private readonly TestDatabase data = new(string.Concat(Enumerable.Range(0, Subjects).Select(number =>
        $":s{number} :n {number * 7919 % 15_013}; :t 'text {number * 31 % 12_007}'; :next :s{number + 1}; :k {number % 3} . ")));

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData("SELECT * { ?s :n ?n } ORDER BY DESC(?n) ?s")]
    [InlineData("SELECT * { ?s :t ?t; :n ?n } ORDER BY UCASE(?t) DESC(?n / 7) ?s")]
    [InlineData("SELECT * { ?s ?p ?o } ORDER BY ?o ?p ?s LIMIT 30000 OFFSET 5")]
    [InlineData("SELECT DISTINCT ?t { ?s :t ?t; :n ?n } ORDER BY ?n ?s")]
    [InlineData("SELECT (CONCAT(?t, STR(?s)) AS ?x) { ?s :t ?t } ORDER BY ?x")]
    public void Sorting_on_disk_gives_the_same_order(string query) => Assert.Equal(data.Rows(query), data.Rows(query, Tight));

    [Theory]
    [InlineData("SELECT DISTINCT ?o { ?s ?p ?o }")]
    [InlineData("SELECT DISTINCT (CONCAT(?t, '!') AS ?x) { ?s :t ?t }")]
    [InlineData("SELECT ?n (COUNT(*) AS ?c) (MIN(?t) AS ?m) (SUM(?k) AS ?sum) { ?s :n ?n; :t ?t; :k ?k } GROUP BY ?n")]
    [InlineData("SELECT ?x (COUNT(DISTINCT ?k) AS ?c) { ?s :t ?t; :k ?k } GROUP BY (UCASE(?t) AS ?x)")]
    [InlineData("SELECT ?k (COUNT(DISTINCT ?t) AS ?c) (SUM(DISTINCT ?n) AS ?sum) { ?s :n ?n; :t ?t; :k ?k } GROUP BY ?k")]
    [InlineData("SELECT (COUNT(DISTINCT *) AS ?c) { { ?s :n ?n } UNION { ?s :n ?n } }")]
    [InlineData("SELECT ?s (CONCAT(?t, STR(?s)) AS ?x) { ?s :t ?t }")]
    [InlineData("CONSTRUCT { :all :has ?t . ?s :is :some } { ?s :t ?t }")]
    public void Grouping_and_distinct_on_disk_give_the_same_rows(string query) =>
        Assert.Equal(data.Rows(query).Order(StringComparer.Ordinal), data.Rows(query, Tight).Order(StringComparer.Ordinal));

    [Theory]
    [InlineData("SELECT * { { SELECT * { ?a :n ?n } LIMIT 19000 } { SELECT * { ?b :n ?n } LIMIT 19001 } }", "a hash join")]
    [InlineData("SELECT * { :s0 (:next/:next)+ ?end }", "a property path")]
    [InlineData("SELECT (GROUP_CONCAT(?t) AS ?all) { ?s :t ?t }", "GROUP_CONCAT")]
    public void What_cannot_go_to_disk_is_refused_by_name(string query, string holder)
    {
        Assert.NotEmpty(data.Rows(query));
        var error = Assert.Throws<QueryException>(() => data.Rows(query, Tight));
        Assert.Contains($"0.25MB of memory for {holder}", error.Message);
        Assert.Contains("--memory-limit", error.Message);
    }

    [Theory]
    [InlineData("SELECT * { ?s :n ?n } ORDER BY DESC(?n)")]
    [InlineData("SELECT DISTINCT ?o { ?s ?p ?o }")]
    [InlineData("SELECT ?o (COUNT(*) AS ?c) { ?s ?p ?o } GROUP BY ?o")]
    public void A_query_that_spills_stays_within_its_limit(string query)
    {
        Assert.InRange(PeakOf(query, new()), Tight.MemoryLimit + 1, long.MaxValue);
        Assert.InRange(PeakOf(query, Tight), 1, Tight.MemoryLimit);
    }

    private long PeakOf(string query, QueryOptions options)
    {
        var analysis = data.Database.Explain(TestDatabase.Prefixes + query, options, new() { Analyze = true }).Analysis!;
        Assert.NotEqual(0, analysis.Rows);
        return analysis.PeakMemory;
    }
}
