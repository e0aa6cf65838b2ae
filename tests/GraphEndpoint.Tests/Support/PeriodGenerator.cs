using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Support;

/// <summary>Seeded periods within a few weeks, with all that can be odd about them.</summary>
internal sealed class PeriodGenerator(Random random, int subjects)
{
    public const string Prefixes = $"PREFIX ge: <{Ge.Namespace}> ";

    private static readonly string[] Oddities =
    [
        "'2020-02-30'^^xsd:date", "'2020-01-15'", "'2020'^^xsd:gYear", "7", ":never", "'-0044-03-15'^^xsd:date", "'12020-01-01'^^xsd:date",
        "'999999999-01-01'^^xsd:date", "'9999-12-31T23:59:59-14:00'^^xsd:dateTime", "' 2020-01-15'^^xsd:date", "'0000-06-01'^^xsd:date",
    ];

    public string Subject() => $":r{random.Next(subjects)}";

    /// <summary>In TriG.</summary>
    public string Periods(int count) => string.Concat(Enumerable.Range(0, count).Select(_ =>
    {
        var (subject, day) = (Subject(), random.Next(1, 26));
        var (from, until) = ($"{subject} ge:validFrom {Moment(day)} .", $"{subject} ge:validUntil {Moment(day + random.Next(-1, 5))} .");
        var kind = $"{subject} :kind {random.Next(3)} . ";
        return kind + random.Next(20) switch
        {
            0 or 1 => from,
            2 => until,
            3 => $"GRAPH :g {{ {from} }} GRAPH :h {{ {until} }}",
            4 => $"GRAPH :g {{ {from} }} {until}",
            < 9 => $"GRAPH :{(random.Next(2) == 0 ? "g" : "h")} {{ {from} {until} }}",
            _ => from + until,
        };
    }));

    public string Update() => random.Next(4) switch
    {
        0 => $"DELETE WHERE {{ {Subject()} ge:validUntil ?u }}; DELETE WHERE {{ {Subject()} ?p ?o }}",
        1 => $"DELETE WHERE {{ GRAPH ?g {{ {Subject()} ge:validFrom ?f }} }}; DELETE WHERE {{ {Subject()} ge:validFrom ?f }}",
        _ => $"INSERT DATA {{ {Periods(random.Next(1, 6))} }}",
    };

    public string Moment() => Moment(random.Next(1, 30));

    private string Moment(int day)
    {
        var date = $"2020-01-{Math.Max(day, 1):00}";
        var zone = random.Next(8) switch { 0 => "Z", 1 => "+14:00", 2 => "-14:00", 3 => "+05:07", _ => "" };
        return random.Next(24) switch
        {
            0 => Oddities[random.Next(Oddities.Length)],
            1 => $"'{date}T24:00:00{zone}'^^xsd:dateTime",
            2 => $"'{date}T00:00:00.000{random.Next(3)}{zone}'^^xsd:dateTime",
            < 8 => $"'{date}T{random.Next(2) * 23:00}:00:00{zone}'^^xsd:dateTime",
            _ => $"'{date}{zone}'^^xsd:date",
        };
    }
}
