using GraphEndpoint.Execution;
using GraphEndpoint.Planning;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Planning;

public sealed class JoinMethodTests(PlanningData data) : IClassFixture<PlanningData>
{
    /// <summary>Each link doubles the rows, so two halves are much smaller than all links but one.</summary>
    private const string Bushy = "?a :next ?b . ?b :next ?c . ?c :next ?d . ?d :next ?e . ?e :next ?f . ?f :next ?g . ?g :next ?h";

    [Theory]
    [InlineData("?x :size ?s . ?x :colour ?c", true)]
    [InlineData("?x :some ?y . ?x :colour ?c", false)]
    [InlineData("?x :size ?s OPTIONAL { ?x :colour ?c }", true)]
    [InlineData("?x :next ?y OPTIONAL { ?y :colour ?c }", true)]
    [InlineData("?x :size ?s FILTER EXISTS { ?x :colour ?c }", true)]
    public void Rows_that_ascend_and_are_dense_are_merged(string pattern, bool isMerge) =>
        Assert.Equal(isMerge, Steps($"SELECT * {{ {pattern} }}").Any(step => step is MatchStep { IsMerge: true }));

    [Fact]
    public void Few_rows_are_cut() =>
        Assert.Matches(@"^scan. \?x :rare \?y; cut1 \?y :size \?s$", data.Outline("SELECT * { ?y :size ?s . ?x :rare ?y }"));

    [Fact]
    public void A_long_chain_is_joined_from_two_halves() =>
        Assert.Contains(Steps($"SELECT * {{ {Bushy} }}"), step => step is HashJoinStep { Build.Body.Count: > 1 });

    [Fact]
    public void Many_rows_in_an_optional_probe_a_table_of_its_few_solutions() => Assert.Matches(
        @"optional \[hash-join on \?z \[.*:rare.*\]\]$",
        data.Outline("SELECT * { ?x :next ?y . ?y :next ?z . ?x :size ?s OPTIONAL { ?z :next ?w . ?w :rare ?v } }"));

    [Theory]
    [InlineData($"SELECT * {{ {Bushy} }} LIMIT 10", false)]
    [InlineData($"ASK {{ {Bushy} }}", false)]
    [InlineData($"SELECT * {{ {Bushy} }} ORDER BY ?a LIMIT 10", true)]
    [InlineData($"SELECT (COUNT(*) AS ?n) {{ {Bushy} }} LIMIT 10", true)]
    public void No_table_is_built_for_a_few_rows(string query, bool hashes) =>
        Assert.Equal(hashes, Steps(query).Any(step => step is HashJoinStep));

    [Fact]
    public void No_table_is_built_that_the_memory_would_not_hold() =>
        Assert.DoesNotContain("hash-join", data.Outline($"SELECT * {{ {Bushy} }}", view: data.View(memory: 1 << 20)));

    [Theory]
    [InlineData("auto")]
    [InlineData("dp")]
    public void A_comparison_with_constants_narrows_a_scan_by_object(string planner)
    {
        var plan = data.Plan("SELECT * { ?x :colour ?c; :size ?s FILTER(?s < 20) }", OptionValues.ParsePlanner(planner));

        Assert.NotNull(Assert.IsType<MatchStep>(plan[0]).Keys);
        Assert.IsType<FilterStep>(plan[1]);
    }

    [Fact]
    public void A_dear_condition_waits_for_a_selective_check() => Assert.Matches(
        @"contains \?x :colour :c1; filter REGEX[^;]*$",
        data.Outline("SELECT * { { SELECT ?x ?l { ?x :label ?l } LIMIT 1000 } ?x :colour :c1 FILTER REGEX(?l, 'e.*7') }"));

    [Fact]
    public void A_dear_condition_goes_before_a_cut_that_fans_out() => Assert.Matches(
        @"filter REGEX.*:next",
        data.Outline("SELECT * { ?x :label ?l; :next ?y . ?y :next ?z FILTER REGEX(?l, '77') }"));

    [Fact]
    public void A_test_on_a_variable_of_an_operand_is_not_expected_to_drop_every_row()
    {
        var query = TestDatabase.Parse("SELECT * { VALUES ?c { :c1 :c2 } ?x a :Node FILTER NOT EXISTS { ?x :colour ?c } }");
        using var snapshot = data.Data.Database.Acquire();
        using var engine = new Engine(snapshot, query, unionDefaultGraph: false);

        var plan = engine.Plan(engine.Rewrite(RulePipeline.Default).Graph);

        // 30,000 of the 40,000 pairs pass.
        Assert.InRange(plan.Body[^1].EstimatedRows, 10_000, 40_000);
    }

    [Fact]
    public void Tiny_inputs_are_multiplied_where_that_is_cheapest() => Assert.Matches(
        @"^cut2 \?. :size .; cut2 \?. :size .; contains \?x :next \?y$",
        data.Outline("SELECT * { ?x :size 5 . ?x :next ?y . ?y :size 6 }"));

    [Theory]
    [InlineData("auto")]
    [InlineData("edmonds")]
    [InlineData("dp")]
    public void A_forced_method_is_used_whatever_it_costs(string planner)
    {
        var kind = OptionValues.ParsePlanner(planner);
        const string Few = "SELECT * { ?x :size 5; :colour ?c; :label ?l }";
        List<Step> Forced(string query, JoinMethod method) => [.. PlanningData.AllSteps(data.Plan(query, kind, data.View(method)))];

        Assert.Equal(2, Forced(Few, JoinMethod.Hash).Count(step => step is HashJoinStep));
        Assert.Equal(2, Forced(Few, JoinMethod.Merge).Count(step => step is MatchStep { IsMerge: true }));
        Assert.All(Forced($"SELECT * {{ {Bushy} }}", JoinMethod.Cut), step => Assert.False(Assert.IsType<MatchStep>(step).IsMerge));
    }

    private IEnumerable<Step> Steps(string query) => PlanningData.AllSteps(data.Plan(query));
}
