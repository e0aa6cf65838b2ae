using System.Xml;
using System.Xml.Linq;

namespace GraphEndpoint.Verification.Suites;

/// <summary>Outcomes in the XML that CI systems read, with a suite for each file.</summary>
internal static class JUnitReport
{
    public static XDocument Of(IReadOnlyList<Outcome> outcomes) => new(new XElement(
        "testsuites",
        Totals(outcomes),
        outcomes.GroupBy(outcome => outcome.Path).Select(file =>
            new XElement("testsuite", new XAttribute("name", Legal(file.Key)), Totals([.. file]), file.Select(Case)))));

    private static XAttribute[] Totals(IReadOnlyList<Outcome> outcomes) =>
    [
        new("tests", outcomes.Count),
        new("failures", outcomes.Count(outcome => outcome.Failures.Count > 0)),
        Time(outcomes.Sum(outcome => outcome.Duration.TotalSeconds)),
    ];

    private static XAttribute Time(double seconds) => new("time", Math.Round((decimal)seconds, 3));

    private static XElement Case(Outcome outcome) => new(
        "testcase",
        new XAttribute("name", Legal(outcome.Title)),
        new XAttribute("classname", Legal(outcome.Path)),
        new XAttribute("file", Legal(outcome.Path)),
        new XAttribute("line", outcome.Line),
        Time(outcome.Duration.TotalSeconds),
        outcome.Failures is [var first, ..]
            ? new XElement("failure", new XAttribute("message", Legal(first.Split('\n')[0])), Legal(string.Join('\n', outcome.Failures)))
            : null,
        outcome.Notes.Count > 0 ? new XElement("system-out", Legal($"not checked: {string.Join("; ", outcome.Notes)}")) : null);

    /// <summary>Data may hold characters that XML cannot.</summary>
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? $"{rune}" : "\uFFFD"));
}
