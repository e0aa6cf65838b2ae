using GraphEndpoint.Execution;
using GraphEndpoint.Languages;
using GraphEndpoint.Planning;
using GraphEndpoint.Planning.Periods;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Tests.Execution;

/// <summary>Queries with the period index against the same without it, and when the planner takes it.</summary>
public sealed class PeriodSearchTests
{
    private const string Prefixes = PeriodGenerator.Prefixes;
    private const string Closed = "?x ge:validFrom ?f; ge:validUntil ?u";
    private const string Open = "?x ge:validFrom ?f OPTIONAL { ?x ge:validUntil ?u }";
    private const string Day = "'2005-06-01'^^xsd:date";
    private const string Stabbing = $"{Closed} FILTER(?f <= {Day} && {Day} < ?u)";

    private const string SqlPeriods =
        $"TRIPLES f JOIN TRIPLES u ON u.S = f.S AND f.P = <{Ge.ValidFrom}> AND u.P = <{Ge.ValidUntil}>";

    private const string SqlOpenPeriods =
        $"TRIPLES f LEFT JOIN TRIPLES u ON u.S = f.S AND u.P = <{Ge.ValidUntil}> WHERE f.P = <{Ge.ValidFrom}>";

    private const string SqlJoin = $"SELECT f.S, s.S FROM {SqlPeriods} "
        + $"JOIN TRIPLES s ON s.P = <{Ge.ValidFrom}> JOIN TRIPLES e ON e.S = s.S AND e.P = <{Ge.ValidUntil}> "
        + "WHERE f.O < e.O AND s.O <= u.O";

    private static readonly Tuning Forced = new() { IsEager = true, BatchRows = 7, Threads = 2 };
    private static readonly Tuning Off = new() { Indexes = Indexes.All & ~Indexes.Periods };

    private int checks;
    private int withRows;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_index_changes_no_answer_after_updates_in_past_versions_or_at_an_instant(int seed)
    {
        var random = new Random(seed);
        var periods = new PeriodGenerator(random, subjects: 90);
        using var data = new TestDatabase(Prefixes + periods.Periods(70));
        data.Database.Write(transaction => transaction.KeepHistory());
        using var old = data.Database.Acquire();
        for (var round = 0; round < 6; round++)
        {
            for (var commit = 0; commit < 6; commit++)
            {
                data.Update(Prefixes + periods.Update());
            }

            if (round == 2)
            {
                data.Database.Merge();
            }

            using var present = data.Database.Acquire();
            var version = random.NextInt64(present.History.First.Number, present.History.Latest.Number);
            using var past = data.Database.Acquire(new(AsOf.Version(version)));
            CheckAll(present, periods, random);
            CheckAll(past, periods, random);

            using var valid = data.Database.Acquire(new Viewpoint(AsOf.Version(version), Instant.Parse($"2020-01-{5 + (4 * round):D2}")));
            CheckAll(valid, periods, random);
        }

        CheckAll(old, periods, random);
        Assert.InRange(withRows, checks * 2 / 3, checks);
    }

    [Theory]
    [InlineData(Stabbing, "period-scan")]
    [InlineData($"{Closed} FILTER(?u >= {Day}) FILTER('2005-07-01'^^xsd:date > ?f)", "period-scan")]
    [InlineData($"{Open} FILTER(?f <= {Day} && (!BOUND(?u) || {Day} < ?u))", "period-scan")]
    [InlineData($"BIND(xsd:date(NOW()) AS ?t) {Open} FILTER(?f <= ?t && ?t < COALESCE(?u, '9999-12-31'^^xsd:date))", "period-scan")]
    [InlineData($"?y ge:validFrom ?s; ge:validUntil ?e . {Closed} FILTER(?f < ?e && ?s < ?u)", "period-join")]
    [InlineData($"?y ge:validFrom ?s; ge:validUntil ?e; :kind ?k . {Closed}; :kind ?k FILTER(?f < ?e && ?s < ?u)", "period-join")]
    [InlineData($"VALUES ?t {{ {Day} '2009-01-01'^^xsd:date }} {Closed} FILTER(?f <= ?t && ?t < ?u)", "period-join")]
    [InlineData($"?y ge:validFrom ?t FILTER NOT EXISTS {{ {Closed} FILTER(?f < ?t && ?t < ?u) }}", "period-join")]
    [InlineData($"?x :name 7 . {Stabbing}", null)]
    [InlineData($"?y ge:validFrom ?s; ge:validUntil ?e; :name ?n . {Closed}; :name ?n FILTER(?f < ?e && ?s < ?u)", null)]
    [InlineData($"{Closed} FILTER(?f < '2100-01-01'^^xsd:date && ?u > '1900-01-01'^^xsd:date)", null)]
    public void The_planners_take_the_index_where_it_pays(string pattern, string? kind)
    {
        using var data = Weeks();

        Assert.All(Enum.GetValues<PlannerKind>(), planner => Assert.Equal(kind, SearchIn(data, pattern, new() { Planner = planner })));
    }

    [Fact]
    public void The_index_is_not_used_when_switched_off_or_too_large_for_the_memory()
    {
        using var data = Weeks();

        Assert.Null(SearchIn(data, Stabbing, new() { Indexes = OptionValues.ParseIndexes("-periods") }));
        Assert.Null(SearchIn(data, Stabbing, new() { MemoryLimit = 200_000 }));
    }

    [Fact]
    public void Planning_does_not_multiply_with_each_level_of_nested_joins()
    {
        const int Depth = 24;
        using var data = Weeks();
        var levels = Enumerable.Range(1, Depth).Select(n =>
            $"OPTIONAL {{ ?x{n} ge:validFrom ?f{n}; ge:validUntil ?u{n} FILTER(?f{n} <= ?f{n - 1} && ?f{n - 1} < ?u{n}) ");
        var plan = data.Plan($"{Prefixes} SELECT * {{ :r7 ge:validFrom ?f0 {string.Concat(levels)} {new string('}', Depth)} }}", new());

        Assert.InRange(Flat(plan).Count(step => step.Step is PeriodStep), Depth / 2, Depth);
    }

    /// <summary>A period of a week starts on each of 8,000 days.</summary>
    private static TestDatabase Weeks() => new(Prefixes + string.Concat(Enumerable.Range(0, 8000).Select(number =>
    {
        var start = new DateOnly(1995, 1, 1).AddDays(number);
        return $":r{number} :name {number}; :kind {number % 2}; "
            + $"ge:validFrom '{start:O}'^^xsd:date; ge:validUntil '{start.AddDays(7):O}'^^xsd:date . ";
    })));

    private static string? SearchIn(TestDatabase data, string pattern, QueryOptions options) =>
        Flat(data.Plan($"{Prefixes} SELECT * {{ {pattern} }}", options)).FirstOrDefault(step => step.Step is PeriodStep)?.Kind;

    private static IEnumerable<StepOutline> Flat(Seq<StepOutline> steps) =>
        steps.SelectMany(step => step.Pipelines.SelectMany(Flat).Prepend(step));

    private static bool Searches(Seq<Step> steps) => steps.Any(step => step is PeriodStep || step.GetPipelines().Any(Searches));

    private static (List<string> Rows, bool Searches) Run(Snapshot snapshot, string text, QueryOptions options, Tuning tuning)
    {
        using var engine = new Engine(snapshot, options.Lower(text, snapshot), options.UnionDefaultGraph) { Tuning = tuning };
        var plan = engine.Plan(engine.Rewrite(options.Rules).Graph, options.Planner);
        using var result = engine.Execute(plan);
        var rows = Answer.Of(result).Rows.Select(row => string.Join(' ', row.AsEnumerable()));
        return ([.. rows.Order(StringComparer.Ordinal)], Searches(plan.Body));
    }

    private void CheckAll(Snapshot snapshot, PeriodGenerator periods, Random random)
    {
        var (first, last) = (periods.Moment(), periods.Moment());
        string[] patterns =
        [
            $"{Closed} FILTER(?f <= {first} && {first} < ?u)",
            $"{Closed}; :kind 1 FILTER({last} >= ?f) FILTER(?u >= {first})",
            $"{Open} FILTER(?f < {last} && (!BOUND(?u) || {first} <= ?u))",
            $"?x ge:validUntil ?u OPTIONAL {{ ?x ge:validFrom ?f }} FILTER(COALESCE(?f, {first}) <= {first} && {first} < ?u)",
            $"?y ge:validFrom ?s; ge:validUntil ?e . {Closed} FILTER(?f <= ?e && ?s <= ?u)",
            $"?y ge:validFrom ?s OPTIONAL {{ ?y ge:validUntil ?e }} {Open} FILTER((!BOUND(?e) || ?f < ?e) && (!BOUND(?u) || ?s <= ?u))",
            $"?y ge:validUntil ?t OPTIONAL {{ {Closed} FILTER(?f <= ?t && ?t <= ?u) }}",
            $"?y ge:validFrom ?t FILTER NOT EXISTS {{ {Closed} FILTER(?f < ?t && ?t < ?u) }}",
        ];
        foreach (var pattern in patterns)
        {
            var body = random.Next(5) switch
            {
                0 => $"{{ GRAPH ?g {{ {pattern} }} }}",
                1 => $"FROM :g FROM :h {{ {pattern} }}",
                _ => $"{{ {pattern} }}",
            };
            var planner = random.Next(2) == 0 ? PlannerKind.Auto : PlannerKind.Edmonds;
            var options = new QueryOptions { UnionDefaultGraph = random.Next(3) == 0, Planner = planner };
            Check(snapshot, $"{TestDatabase.Prefixes}{Prefixes} SELECT * {body}", options);
        }

        var text = random.GetItems(["2020", "2020-01", "2020-01-1", "2020-01-15", "2020-01-09T12", "2020-01-20Z", "x"], 2);
        var sql = new QueryOptions { Language = QueryLanguage.Sql };
        Check(snapshot, $"SELECT f.S FROM {SqlPeriods} WHERE f.O <= '{text[0]}' AND '{text[1]}' < u.O", sql);
        Check(snapshot, $"SELECT f.S FROM {SqlPeriods} WHERE '{text[0]}' BETWEEN f.O AND u.O", sql);
        Check(snapshot, $"SELECT f.S FROM {SqlOpenPeriods} AND f.O <= '{text[1]}' AND (u.O IS NULL OR u.O > '{text[1]}')", sql);
        Check(snapshot, SqlJoin, sql);
    }

    private void Check(Snapshot snapshot, string text, QueryOptions options)
    {
        var (plain, searched) = (Run(snapshot, text, options, Off), Run(snapshot, text, options, Forced));
        Assert.True(searched.Searches && !plain.Searches, $"The wrong plan: {text}");
        Assert.True(plain.Rows.SequenceEqual(searched.Rows), $"Another answer: {text}");
        (checks, withRows) = (checks + 1, withRows + (plain.Rows.Count > 0 ? 1 : 0));
    }
}
