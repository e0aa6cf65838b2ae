using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Execution;

public sealed class LongQueryTests : IDisposable
{
    private readonly TestDatabase data = new(Repeat(":s# :p #; :q# 1 . :hub :q# # . ", 3000) + ":loop :p :loop .");

    public void Dispose() => data.Dispose();

    [Fact]
    public void Thousands_of_union_branches_are_answered() =>
        Assert.Equal(["3000"], Count("{ ?s :p -1 }" + Repeat(" UNION { ?s :p # }", 3000)));

    [Fact]
    public void A_hundred_thousand_inline_rows_are_joined() =>
        Assert.Equal(["3000"], Count($"VALUES (?s ?o) {{ {Repeat("(:s# #)", 100_000)} }} ?s :p ?o"));

    [Fact]
    public void A_star_of_a_thousand_patterns_is_answered() => Assert.Equal(["1"], Count(Repeat("?s :q# ?o# . ", 1000)));

    [Fact]
    public void A_chain_of_a_thousand_patterns_is_answered() =>
        Assert.Equal(["1"], Count(string.Concat(Enumerable.Range(0, 1000).Select(link => $"?n{link} :p ?n{link + 1} . "))));

    [Fact]
    public void A_thousand_optionals_are_answered() => Assert.Equal(["1"], Count("?s :q7 7" + Repeat(" OPTIONAL { ?s :q# ?o# }", 1000)));

    [Fact]
    public void Nested_closures_do_not_take_exponential_time() =>
        Assert.Equal(["1"], Count($":loop {Repeat("(:p|^", 100)}:p{Repeat(")*", 100)} ?end"));

    [Fact]
    public void A_query_that_the_stack_cannot_hold_is_refused()
    {
        Exception? error = null;
        var query = Repeat("?s :q# ?o# . ", 3000);
        var thread = new Thread(() => error = Record.Exception(() => Count(query)), maxStackSize: 256 << 10);
        thread.Start();
        thread.Join();

        Assert.Contains("too many operations", Assert.IsType<QueryException>(error).Message);
    }

    [Fact]
    public void The_steps_of_a_long_query_count_against_its_memory()
    {
        var query = $"SELECT * {{ {Repeat("?s :q# ?o# . ", 1000)} }}";

        var error = Assert.Throws<QueryException>(() => data.Rows(query, new() { MemoryLimit = 1 << 20 }));
        Assert.Contains("many steps and variables", error.Message);
    }

    [Theory]
    [InlineData("(a+)+$")]
    [InlineData("^(a|aa|a?)*b")]
    public void A_regular_expression_does_not_run_away(string pattern) =>
        Assert.Equal(["false"], data.Rows($"SELECT (REGEX('{new string('a', 5000)}!', '{pattern}') AS ?found) {{}}"));

    [Fact]
    public void A_regular_expression_that_must_backtrack_is_stopped()
    {
        var query = $@"ASK {{ FILTER REGEX('{new string('a', 5000)}!', '^(a+)+\\1$') }}";

        Assert.Contains("took more than", Assert.Throws<QueryException>(() => data.Rows(query)).Message);
    }

    private static string Repeat(string text, int count) =>
        string.Concat(Enumerable.Range(0, count).Select(number => text.Replace("#", $"{number}")));

    private List<string> Count(string pattern) => data.Rows($"SELECT (COUNT(*) AS ?n) {{ {pattern} }}");
}
