using System.Globalization;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Benchmarks.Periods;

/// <summary>Periods in hours. On average one starts in each hour; 80% last 1 to 100 hours, and the others 101 to 5,000.</summary>
internal sealed class PeriodData
{
    public const int Count = 1_000_000;

    /// <summary>So many periods share a group.</summary>
    public const int GroupSize = 50;

    public const string Prefixes = $"PREFIX : <http://example.org/> PREFIX ge: <{Ge.Namespace}> PREFIX xsd: <{Xsd.Namespace}>\n";

    private static readonly DateTime Origin = new(1900, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly Random random = new(1);

    public static string Instant(int hour) => $"\"{Origin.AddHours(hour).ToString("s", CultureInfo.InvariantCulture)}Z\"^^xsd:dateTime";

    public void Write(string path)
    {
        using var file = new StreamWriter(path);
        file.Write(Prefixes);
        for (var number = 0; number < Count; number++)
        {
            file.WriteLine($":p{number} :group :g{number / GroupSize}; {NextPeriod()} .");
        }
    }

    /// <summary>An update that gives one of the resources another period.</summary>
    public string NextUpdate()
    {
        var subject = $":p{random.Next(Count)}";
        return $"{Prefixes} DELETE WHERE {{ {subject} ge:validFrom ?f; ge:validUntil ?u }}; INSERT DATA {{ {subject} {NextPeriod()} }}";
    }

    private string NextPeriod()
    {
        var start = random.Next(1, Count + 1);
        var length = random.Next(100) < 80 ? random.Next(1, 101) : random.Next(101, 5001);
        return $"ge:validFrom {Instant(start)}; ge:validUntil {Instant(start + length)}";
    }
}
