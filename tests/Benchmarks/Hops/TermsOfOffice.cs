using GraphEndpoint.Formats;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Benchmarks.Hops;

/// <summary>The terms of United States presidents and members of Congress as a graph, and questions that name some of its nodes.</summary>
internal static class TermsOfOffice
{
    public const string Name = "terms-of-office";

    private const string Prefixes = $"PREFIX : <http://example.org/> PREFIX ge: <{Ge.Namespace}> PREFIX xsd: <{Xsd.Namespace}> ";
    private const string Washington = ":person411351";
    private const string Pallone = ":person400308";
    private const string First = "ge:validFrom ?a; ge:validUntil ?b";
    private const string Second = "ge:validFrom ?c; ge:validUntil ?d";
    private const string Overlap = "FILTER(?a < ?d && ?c < ?b)";

    public static IEnumerable<(string Name, string Text)> Queries =>
    [
        Select("terms of a person", $"?t :holder {Washington}; :office ?office; {First}"),
        Select("president on a day", $"?t :office :prez; :holder ?who; {First} {On("1863-11-19")}"),
        Select("senators of a state on a day", $"?t :office :sen; :state :VT; :holder ?who; {First} {On("2020-01-01")}"),
        Select("successor", $"?t :holder {Washington}; :office ?o; ge:validUntil ?day. ?u :office ?o; ge:validFrom ?day; :holder ?who"),
        Select("colleagues from one state", $"?t :holder {Pallone}; :state ?s; {First}. ?u :state ?s; :holder ?who; {Second} {Overlap}"),
        Select("senators who were in the House", "?t :office :sen; :holder ?who. ?u :office :rep; :holder ?who. ?who :born ?born"),
        Select("vice presidents of a person", $"?t :holder {Washington}; {First}. ?u :office :viceprez; :holder ?who; {Second} {Overlap}"),
    ];

    public static RdfSource Read()
    {
        var lines = File.ReadLines(Path.Combine(Places.Shared, "data", "temporal", "us-terms-of-office.csv")).Skip(1);
        return RdfSource.FromText(Prefixes + string.Concat(lines.Select(Describe)), RdfFormat.Turtle);
    }

    private static (string, string) Select(string name, string pattern) => (name, $"{Prefixes} SELECT * {{ {pattern} }}");

    private static string On(string day) => $"FILTER(?a <= {Date(day)} && {Date(day)} < ?b)";

    private static string Date(string day) => $"'{day}'^^xsd:date";

    /// <summary>Only the name may hold a comma, so the columns after it are counted from the end.</summary>
    private static string Describe(string line, int number)
    {
        var fields = line.Split(',');
        var state = fields[^6] == "" ? "" : $":state :{fields[^6]};";
        return $"""
            :person{fields[0]} :born {Date(fields[^8])}.
            :term{number} :holder :person{fields[0]}; :office :{fields[^7]}; {state} :party "{fields[^3]}";
                ge:validFrom {Date(fields[^2])}; ge:validUntil {Date(fields[^1])}.

            """;
    }
}
