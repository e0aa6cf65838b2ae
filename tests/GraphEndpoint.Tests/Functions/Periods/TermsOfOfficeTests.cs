using System.Globalization;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Functions.Periods;

/// <summary>Asks about the terms of United States presidents and members of Congress, and computes each answer directly too.</summary>
public sealed class TermsOfOfficeTests
{
    private const string Terms = "?term :holder ?who; :office ?office; ge:validFrom ?from; ge:validUntil ?until.";

    private static List<Tenure> All => field ??=
        [.. File.ReadLines(Path.Combine(Folders.Shared, "data", "temporal", "us-terms-of-office.csv")).Skip(1).Select(Tenure.Parse)];

    [SharedTheory]
    [InlineData("ge:holdsAt(?from, ?until, ?day)")]
    [InlineData("?from <= ?day && ?day < ?until")]
    public void Who_held_an_office_on_a_day(string condition)
    {
        using var data = Load();
        var days = All.SelectMany(term => new[] { term.From, term.Until }).Distinct()
            .SelectMany(day => new[] { day.AddDays(-1), day, day.AddDays(1) }).Distinct().Order().ToList();
        IEnumerable<string> Holders(DateOnly day) =>
            All.Where(term => term.From <= day && day < term.Until).Select(term => $"{day:O} {term.Office} {term.Who}");

        var joined = $"SELECT ?day ?office ?who {{ VALUES ?day {{ {string.Join(' ', days.Select(Date))} }} {Terms} FILTER({condition}) }}";
        AssertRows(days.SelectMany(Holders), data.Ask(joined));

        // A constant day gets another plan than a joined one.
        foreach (var day in days.Where((_, index) => index % 10 == 0))
        {
            var constant = condition.Replace("?day", Date(day), StringComparison.Ordinal);
            AssertRows(Holders(day), data.Ask($"SELECT ({Date(day)} AS ?day) ?office ?who {{ {Terms} FILTER({constant}) }}"));
        }
    }

    [SharedTheory]
    [InlineData("ge:intersects(?a, ?b, ?c, ?d)", "ge:intersectionFrom(?a, ?b, ?c, ?d)", "ge:intersectionUntil(?a, ?b, ?c, ?d)")]
    [InlineData("?a < ?d && ?c < ?b", "IF(?a > ?c, ?a, ?c)", "IF(?b < ?d, ?b, ?d)")]
    public void Whose_terms_overlapped_and_when(string condition, string start, string end)
    {
        using var data = Load();
        var expected = from first in All.Where(term => term.Office is "prez" or "sen")
                       from second in All
                       where first.Who != second.Who
                       let common = (From: new[] { first.From, second.From }.Max(), Until: new[] { first.Until, second.Until }.Min())
                       where common.From < common.Until
                       select $"{first.Who} {second.Who} {common.From:O} {common.Until:O}";
        AssertRows(expected, data.Ask($$"""
            SELECT ?x ?y ({{start}} AS ?start) ({{end}} AS ?end) {
              VALUES ?office { :prez :sen }
              [] :holder ?x; :office ?office; ge:validFrom ?a; ge:validUntil ?b.
              [] :holder ?y; ge:validFrom ?c; ge:validUntil ?d.
              FILTER(?x != ?y && {{condition}})
            }
            """));
    }

    [SharedFact]
    public void The_longest_unbroken_service_of_each_person()
    {
        using var data = Load();
        var expected = from person in All.GroupBy(term => term.Who)
                       let longest = RunsOf(person).MaxBy(DaysOf)
                       select $"{person.Key} {longest.From:O} {longest.Until:O} {DaysOf(longest)}";
        AssertRows(expected, data.Ask($$"""
            SELECT ?who (ge:from(?longest) AS ?start) (ge:until(?longest) AS ?end)
                   (xsd:integer(ge:periodLength(?start, ?end) / 86400) AS ?days) {
              SELECT ?who (ge:longest(ge:coalesce(?from, ?until)) AS ?longest) { {{Terms}} } GROUP BY ?who
            }
            """));
    }

    /// <summary>SPARQL cannot subtract dates, so ordinary comparisons find every stretch but not the longest.</summary>
    [SharedTheory]
    [InlineData($$"""
        SELECT DISTINCT ?who (ge:from(?run) AS ?start) (ge:until(?run) AS ?end) {
          { SELECT ?who (ge:coalesce(?from, ?until) AS ?service) { {{Terms}} } GROUP BY ?who }
          {{Terms}}
          BIND(ge:enclosing(?service, ?from, ?until) AS ?run)
        }
        """)]
    [InlineData("""
        SELECT ?who ?start (MIN(?until) AS ?end) {
          [] :holder ?who; ge:validFrom ?start.
          [] :holder ?who; ge:validUntil ?until.
          FILTER(?start < ?until)
          FILTER NOT EXISTS { [] :holder ?who; ge:validFrom ?a; ge:validUntil ?b FILTER(?a < ?start && ?start <= ?b) }
          FILTER NOT EXISTS { [] :holder ?who; ge:validFrom ?c; ge:validUntil ?d FILTER(?c <= ?until && ?until < ?d) }
        } GROUP BY ?who ?start
        """)]
    public void Every_stretch_of_unbroken_service(string query)
    {
        using var data = Load();
        var expected = from person in All.GroupBy(term => term.Who)
                       from run in RunsOf(person)
                       select $"{person.Key} {run.From:O} {run.Until:O}";
        AssertRows(expected, data.Ask(query));
    }

    private static void AssertRows(IEnumerable<string> expected, List<string> actual) =>
        Assert.Equal(expected.Order(StringComparer.Ordinal), actual);

    private static string Date(DateOnly day) => $"'{day:O}'^^xsd:date";

    private static int DaysOf((DateOnly From, DateOnly Until) run) => run.Until.DayNumber - run.From.DayNumber;

    /// <summary>Goes by single days, so as to share no method with the engine.</summary>
    private static IEnumerable<(DateOnly From, DateOnly Until)> RunsOf(IEnumerable<Tenure> terms)
    {
        var days = terms.SelectMany(term => Enumerable.Range(0, DaysOf((term.From, term.Until))).Select(term.From.AddDays)).ToHashSet();
        var starts = days.Where(day => !days.Contains(day.AddDays(-1))).Order();
        return starts.Zip(days.Select(day => day.AddDays(1)).Where(day => !days.Contains(day)).Order());
    }

    private static TestDatabase Load()
    {
        Assert.Equal(2923, All.Count);
        return new(PeriodQueries.Prefix + string.Concat(All.Select(term =>
            $"[] :holder :{term.Who}; :office :{term.Office}; ge:validFrom {Date(term.From)}; ge:validUntil {Date(term.Until)}.\n")));
    }

    private sealed record Tenure(string Who, string Office, DateOnly From, DateOnly Until)
    {
        /// <summary>Only the name may hold a comma, so the columns after it are counted from the end.</summary>
        public static Tenure Parse(string line)
        {
            var fields = line.Split(',');
            return new(fields[0], fields[^7], Day(fields[^2]), Day(fields[^1]));
        }

        private static DateOnly Day(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);
    }
}
