using static GraphEndpoint.Benchmarks.Periods.PeriodData;

namespace GraphEndpoint.Benchmarks.Periods;

/// <summary>One question, asked at places that are spread evenly over the time line.</summary>
/// <param name="Name">For the report.</param>
/// <param name="PatternAt">The pattern for an hour.</param>
/// <param name="IsSelective">Whether the index is meant to win by far. The others show what it costs where it cannot.</param>
internal sealed record PeriodQuery(string Name, Func<int, string> PatternAt, bool IsSelective = true)
{
    private const string Closed = "?x ge:validFrom ?f; ge:validUntil ?u";
    private const string Open = "?x ge:validFrom ?f OPTIONAL { ?x ge:validUntil ?u }";

    public static IReadOnlyList<PeriodQuery> All { get; } =
    [
        new("stabbing", hour => $"{Closed} FILTER(?f <= {Instant(hour)} && {Instant(hour)} < ?u)"),
        new("stabbing, open end", hour => $"{Open} FILTER(?f <= {Instant(hour)} && (!BOUND(?u) || {Instant(hour)} < ?u))"),
        Window(10),
        Window(100),
        Window(1000),
        Window(20_000) with { IsSelective = false },
        Window(100_000) with { IsSelective = false },
        Window(500_000) with { IsSelective = false },
        new("overlap join", hour => $"{Group("?y", hour)}; ge:validFrom ?s; ge:validUntil ?e . {Closed} FILTER(?f < ?e && ?s < ?u)")
        {
            Places = 1,
        },
        new("overlap join, open ends", hour => $"{Group("?y", hour)}; ge:validFrom ?s OPTIONAL {{ ?y ge:validUntil ?e }} {Open} "
            + "FILTER((!BOUND(?e) || ?f < ?e) && (!BOUND(?u) || ?s < ?u))")
        {
            Places = 1,
        },
        new("instant join", hour => $"{Group("?y", hour)}; ge:validFrom ?t . {Closed} FILTER(?f <= ?t && ?t < ?u)") { Places = 1 },
        new("window in one group", hour => $"{Group("?x", hour)} . {Window(100_000).PatternAt(hour)}", IsSelective: false),
    ];

    public int Places { get; private init; } = 5;

    public IEnumerable<string> Texts =>
        Enumerable.Range(0, Places).Select(place => $"{Prefixes}SELECT * {{ {PatternAt(Count / (2 * Places) * ((2 * place) + 1))} }}");

    private static string Group(string member, int hour) => $"{member} :group :g{hour / GroupSize}";

    private static PeriodQuery Window(int hours) => new(
        $"window of {hours:N0}", hour => $"{Closed} FILTER(?f < {Instant(hour + (hours / 2))} && {Instant(hour - (hours / 2))} < ?u)");
}
