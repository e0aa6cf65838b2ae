using System.Globalization;
using System.Text.RegularExpressions;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Functions.Periods;

public sealed class PeriodFunctionTests
{
    /// <summary>The days that stand for a missing start and a missing end.</summary>
    private const int Dawn = 0;
    private const int Dusk = 6;

    private const string Jobs = """
        :closed :job 1; :from "2001-01-01"^^xsd:date; :until "2003-01-01"^^xsd:date.
        :running :job 2; :from "2002-01-01"^^xsd:date.
        :ancient :job 3; :until "2002-01-01"^^xsd:date.
        :eternal :job 4.
        :faulty :job 5; :from "2001-01-01"^^xsd:date; :until "soon".
        """;

    private const string Ends = "?x :job ?job OPTIONAL { ?x :from ?from } OPTIONAL { ?x :until ?until }";

    /// <summary>Allen's definitions, for [a, b) and [c, d).</summary>
    private static readonly Dictionary<string, Func<int, int, int, int, bool>> Relations = new()
    {
        ["before"] = (a, b, c, d) => b < c,
        ["after"] = (a, b, c, d) => d < a,
        ["meets"] = (a, b, c, d) => b == c,
        ["metBy"] = (a, b, c, d) => d == a,
        ["overlaps"] = (a, b, c, d) => a < c && c < b && b < d,
        ["overlappedBy"] = (a, b, c, d) => c < a && a < d && d < b,
        ["starts"] = (a, b, c, d) => a == c && b < d,
        ["startedBy"] = (a, b, c, d) => a == c && d < b,
        ["during"] = (a, b, c, d) => c < a && b < d,
        ["contains"] = (a, b, c, d) => a < c && d < b,
        ["finishes"] = (a, b, c, d) => c < a && b == d,
        ["finishedBy"] = (a, b, c, d) => a < c && b == d,
        ["equals"] = (a, b, c, d) => a == c && b == d,
    };

    [Fact]
    public void Exactly_one_relation_holds_between_any_two_periods_that_are_not_empty()
    {
        var seen = new HashSet<string>();
        foreach (var (a, b, c, d, results) in OnAllPairs([.. Relations.Keys.Select(name => $"ge:{name}(?a, ?b, ?c, ?d)")]))
        {
            var holding = Relations.Keys.Where((_, index) => bool.Parse(results[index])).ToList();
            if (a < b && c < d)
            {
                Assert.Equal(Relations.Single(relation => relation.Value(a, b, c, d)).Key, Assert.Single(holding));
                seen.Add(holding[0]);
            }
            else
            {
                Assert.Empty(holding);
            }
        }

        Assert.Equal(13, seen.Count);
    }

    [Fact]
    public void An_intersection_has_the_instants_that_both_periods_have()
    {
        const string Common = "ge:intersectionFrom(?a, ?b, ?c, ?d), ge:intersectionUntil(?a, ?b, ?c, ?d)";
        var days = Enumerable.Range(Dawn, Dusk).ToList();
        string[] calls = ["ge:intersects(?a, ?b, ?c, ?d)", .. days.Select(day => $"ge:holdsAt({Common}, {Date(day)})")];
        foreach (var (a, b, c, d, results) in OnAllPairs(calls))
        {
            var shared = days.ConvertAll(day => a <= day && day < b && c <= day && day < d);
            Assert.Equal([shared.Contains(true), .. shared], results.Select(bool.Parse));
        }
    }

    [Theory]
    [InlineData("ge:equals(D2020-01-01, D2020-01-02, T2020-01-01T00:00:00Z, T2020-01-02T00:00:00)", "true")]
    [InlineData("ge:meets(?open, D2020-01-02+02:00, T2020-01-01T22:00:00Z, ?open)", "true")]
    [InlineData("ge:before(?open, D2020-01-01+01:00, D2020-01-01, ?open)", "true")]
    [InlineData("ge:holdsAt(D2020-01-01, D2020-01-02, T2020-01-01T23:59:59.999999999Z)", "true")]
    [InlineData("ge:holdsAt(D2020-01-01, D2020-01-02, D2020-01-02)", "false")]
    [InlineData("ge:holdsAt(?open, ?open, D-99999999999-01-01)", "true")]
    [InlineData("ge:holdsAt(?open, ?open, ?open)", "-")]
    [InlineData("ge:holdsAt(?open, ?open, 2020)", "-")]
    [InlineData("ge:holdsAt('2020-01-01', ?open, D2021-01-01)", "-")]
    [InlineData("ge:holdsAt(D2020-02-30, ?open, D2021-01-01)", "-")]
    [InlineData("ge:holdsAt(xsd:date('never'), ?open, D2021-01-01)", "true")]
    [InlineData("ge:intersects(?open, ?open, ?open, :a)", "-")]
    [InlineData("ge:intersectionFrom(D2020-01-01, ?open, T2020-06-01T12:00:00+02:00, ?open)", "2020-06-01T12:00:00+02:00")]
    [InlineData("ge:intersectionUntil(D2020-01-01, ?open, D2021-01-01, ?open)", "-")]
    [InlineData("ge:intersectionUntil(D2020-01-01, D2020-02-01, D2021-01-01, ?open)", "2021-01-01")]
    [InlineData("ge:periodLength(D2020-02-28, D2020-03-01)", "172800")]
    [InlineData("DATATYPE(ge:periodLength(D2020-02-28, D2020-03-01)) = xsd:integer", "true")]
    [InlineData("ge:periodLength(D2020-01-01, T2020-01-01T00:00:01.25Z)", "1.25")]
    [InlineData("ge:periodLength(D2020-01-02, D2020-01-01)", "0")]
    [InlineData("ge:periodLength(D2020-01-02, ?open)", "INF")]
    [InlineData("ge:periodLength(1, 2)", "-")]
    public void A_call_has_its_value(string call, string expected)
    {
        var typed = Regex.Replace(
            call, @"\b([DT])(-?\d[^,)]*)", match => $"'{match.Groups[2]}'^^xsd:{(match.Groups[1].Value == "D" ? "date" : "dateTime")}");
        using var data = new TestDatabase("");
        Assert.Equal([expected], data.AskEveryWay($"SELECT ({typed} AS ?value) {{}}"));
    }

    [Theory]
    [InlineData($"{Ends} FILTER ge:holdsAt(?from, ?until, '2002-06-01'^^xsd:date)", "closed eternal running")]
    [InlineData($"{Ends} FILTER(!ge:holdsAt(?from, ?until, '2002-06-01'^^xsd:date))", "ancient")]
    [InlineData($"{Ends} FILTER(ge:periodLength(?from, ?until) > 1e9)", "ancient eternal running")]
    [InlineData($"{Ends} FILTER ge:startedBy(?from, ?until, ?never, '1990-01-01'^^xsd:date)", "ancient eternal")]
    [InlineData($"{Ends} FILTER ge:holdsAt(?never, ?never, ?until)", "ancient closed")]
    [InlineData("?x :from ?from FILTER ge:holdsAt(?from, ?never, '2001-06-01'^^xsd:date)", "closed faulty")]
    [InlineData($"{Ends} FILTER NOT EXISTS {{ ?y :until ?end FILTER ge:meets(?never, ?end, ?from, ?until) }}",
        "ancient closed eternal faulty")]
    public void An_unbound_end_is_open_whatever_the_rules_do(string pattern, string expected)
    {
        using var data = new TestDatabase(Jobs);
        Assert.Equal(expected.Split(' '), data.AskEveryWay($"SELECT ?x {{ {pattern} }}"));
    }

    [Theory]
    [InlineData("SELECT (ge:holdsAt(?a, ?b) AS ?x) {}", "holdsAt> takes 3 arguments, not 2")]
    [InlineData("SELECT (ge:longest() AS ?x) {}", "longest> takes 1 argument, not 0")]
    [InlineData("SELECT (ge:coalesce(?a) AS ?x) {}", "coalesce> takes 2 arguments, not 1")]
    [InlineData("ASK { FILTER ge:coalesce(?a, ?b) }", "ge:coalesce is allowed only in SELECT")]
    public void A_misplaced_call_is_a_syntax_error(string query, string message)
    {
        var error = Assert.Throws<SyntaxException>(() => TestDatabase.Parse(PeriodQueries.Prefix + query));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    private static string Date(int day) => $"'2020-01-{day + 1:00}'^^xsd:date";

    /// <summary>Five days and the open ends are enough for every order of four ends, empty and reversed periods included.</summary>
    private static IEnumerable<(int A, int B, int C, int D, string[] Results)> OnAllPairs(string[] calls)
    {
        static string Choices(string name, int first) => $"VALUES (?n{name} ?{name}) {{ "
            + string.Concat(Enumerable.Range(first, Dusk).Select(day => $"({day} {(day is Dawn or Dusk ? "UNDEF" : Date(day))}) "))
            + "}";

        using var data = new TestDatabase("");
        var columns = string.Concat(calls.Select((call, index) => $"({call} AS ?r{index}) "));
        var pattern = Choices("a", Dawn) + Choices("b", Dawn + 1) + Choices("c", Dawn) + Choices("d", Dawn + 1);
        var rows = data.AskEveryWay($"SELECT ?na ?nb ?nc ?nd {columns} {{ {pattern} }}");
        Assert.Equal(Dusk * Dusk * Dusk * Dusk, rows.Count);
        return from cells in rows.Select(row => row.Split(' '))
               let days = Array.ConvertAll(cells[..4], cell => int.Parse(cell, CultureInfo.InvariantCulture))
               select (days[0], days[1], days[2], days[3], cells[4..]);
    }
}
