using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Functions.Periods;

public sealed class CoalescingTests
{
    private const string Ends = "?t :of ?who OPTIONAL { ?t :from ?from } OPTIONAL { ?t :until ?until }";
    private const string ByHolder = $"SELECT ?who (ge:coalesce(?from, ?until) AS ?all) {{ {Ends} }} GROUP BY ?who";

    private static readonly DateOnly FirstDay = new(2000, 1, 1);

    [Theory]
    [InlineData("", "")]
    [InlineData("2001-01-01/2002-01-01 2002-01-01/2003-01-01", "2001-01-01/2003-01-01")]
    [InlineData("2002-01-02/2003-01-01 2001-01-01/2002-01-01", "2001-01-01/2002-01-01 2002-01-02/2003-01-01")]
    [InlineData("2001-01-01/2009-01-01 2002-01-01/2003-01-01 2008-01-01/..", "2001-01-01/..")]
    [InlineData("../2001-01-01 ../2002-01-01 2002-01-01/..", "../..")]
    [InlineData("2001-01-01/2001-01-01 2003-01-01/2002-01-01", "")]
    [InlineData("2001-01-01/2002-01-01 2002-01-01T01:00:00+01:00/2003-01-01T12:00:00Z", "2001-01-01/2003-01-01T12:00:00Z")]
    [InlineData("2001-01-01T00:00:00Z/2002-01-01 2001-01-01/2002-01-01Z", "2001-01-01/2002-01-01")]
    [InlineData("2001-01-01/2002-01-01 2002-01-01/soon", "-")]
    public void Periods_fuse_alike_in_either_order(string periods, string expected)
    {
        static string End(string text) => text == ".." ? "UNDEF" : $"'{text}'^^xsd:{(text.Contains('T') ? "dateTime" : "date")}";

        using var data = new TestDatabase("");
        var rows = periods.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(period => $"({string.Join(' ', period.Split('/').Select(End))})");
        foreach (var order in new[] { rows, rows.Reverse() })
        {
            var query = $"SELECT (ge:coalesce(DISTINCT ?a, ?b) AS ?all) {{ VALUES (?a ?b) {{ {string.Concat(order)} }} }}";
            Assert.Equal([expected], data.AskEveryWay(query));
        }
    }

    [Theory]
    [InlineData("ge:from(?set)", "2001-01-01/2002-01-01 2003-01-01/2005-01-01", "2001-01-01")]
    [InlineData("ge:until(?set)", "2003-01-01/2005-01-01 2001-01-01/2002-01-01", "2005-01-01")]
    [InlineData("ge:until(?set)", "2003-01-01/..", "-")]
    [InlineData("ge:longest(?set)", "2001-01-01/2002-01-01 2003-01-01/2005-01-01", "2003-01-01/2005-01-01")]
    [InlineData("ge:longest(?set)", "2001-01-01/2002-01-01 2003-01-01/2004-01-01", "2001-01-01/2002-01-01")]
    [InlineData("ge:longest(?set)", "1001-01-01/2002-01-01 2003-01-01/..", "2003-01-01/..")]
    [InlineData("ge:longest(?set)", "", "-")]
    [InlineData("ge:longest(?set)", "2001-01-01", "-")]
    [InlineData("ge:longest(?set)", "2001-01-01/", "-")]
    [InlineData("ge:longest(STR(?set))", "2001-01-01/..", "-")]
    [InlineData("ge:longest(?unbound)", "2001-01-01/..", "-")]
    [InlineData("ge:enclosing(?set, '2004-01-01'^^xsd:date, ?open)", "../2002-01-01 2003-01-01/..", "2003-01-01/..")]
    [InlineData("ge:enclosing(?set, ?open, '2002-01-01'^^xsd:date)", "../2002-01-01 2003-01-01/..", "../2002-01-01")]
    [InlineData("ge:enclosing(?set, '2001-01-01'^^xsd:date, ?open)", "../2002-01-01 2003-01-01/..", "-")]
    [InlineData("ge:enclosing(?set, ?open, ?open)", "2003-01-01/..", "-")]
    public void A_function_reads_coalesced_periods(string call, string periods, string expected)
    {
        using var data = new TestDatabase("");
        Assert.Equal([expected], data.AskEveryWay($"SELECT ({call} AS ?value) {{ VALUES ?set {{ '{periods}'^^ge:periods }} }}"));
    }

    [Fact]
    public void Random_periods_fuse_into_the_runs_of_their_days()
    {
        var random = new Random(1);
        var terms = (from who in Enumerable.Range(0, 60)
                     from number in Enumerable.Range(0, 1 + (3 * who))
                     let start = random.Next(400)
                     select (Who: who, Start: start, End: start + random.Next(1, 7))).ToList();
        using var data = Load(terms);

        var expected = from term in terms
                       group term by term.Who into own
                       from run in RunsOf([.. own.SelectMany(term => Enumerable.Range(term.Start, term.End - term.Start))])
                       select $"p{own.Key} {Day(run.Start)} {Day(run.End)}";
        Assert.Equal(expected.Order(StringComparer.Ordinal), data.Ask($$"""
            SELECT DISTINCT ?who (ge:from(?run) AS ?start) (ge:until(?run) AS ?end) {
              { {{ByHolder}} } { {{Ends}} }
              BIND(ge:enclosing(?all, ?from, ?until) AS ?run)
            }
            """));
    }

    [Fact]
    public void Many_groups_go_to_disk_and_one_large_group_meets_the_limit()
    {
        using var data = Load(Enumerable.Range(0, 20_000).Select(index => (index / 2, 2 * index, (2 * index) + 1)));
        var little = new QueryOptions { MemoryLimit = 2 << 20 };
        const string Grouped = PeriodQueries.Prefix + ByHolder;
        Assert.Equal(data.Rows(Grouped).Order(), data.Rows(Grouped, little).Order());

        const string Whole = $"{PeriodQueries.Prefix} SELECT (ge:coalesce(?from, ?until) AS ?all) {{ {Ends} }}";
        var error = Assert.Throws<QueryException>(() => data.Rows(Whole, little));
        Assert.Contains("memory for ge:coalesce", error.Message, StringComparison.Ordinal);
    }

    private static string Day(int number) => $"{FirstDay.AddDays(number):O}";

    private static TestDatabase Load(IEnumerable<(int Who, int Start, int End)> terms) => new(string.Concat(terms.Select(term =>
        $"[] :of :p{term.Who}; :from '{Day(term.Start)}'^^xsd:date; :until '{Day(term.End)}'^^xsd:date.\n")));

    private static IEnumerable<(int Start, int End)> RunsOf(SortedSet<int> days) =>
        days.Where(day => !days.Contains(day - 1)).Zip(days.Where(day => !days.Contains(day + 1)).Select(last => last + 1));
}
