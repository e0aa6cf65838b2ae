using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Languages.Sparql;

public sealed class QuerySizeTests
{
    [Theory]
    [InlineData("ASK {", "{", "", "}", "}")]
    [InlineData("ASK {", "OPTIONAL {", "", "}", "}")]
    [InlineData("ASK {", "{ SELECT * ", "{}", "}", "}")]
    [InlineData("ASK {", "FILTER NOT EXISTS {", "", "}", "}")]
    [InlineData("ASK { ?s :p ", "[ :p ", "1", "]", "}")]
    [InlineData("ASK { ?s :p ", "(", "1", ")", "}")]
    [InlineData("ASK { ?s ", "^(:p|:q/", ":r", ")*", " ?o }")]
    [InlineData("ASK { FILTER", "(1 || 1 && 1 = 1 + 1 * -:f", "()", ")", "}")]
    public void Nesting_is_bounded_whatever_stack_the_caller_has(string start, string open, string core, string close, string end)
    {
        string Nested(int depth) => start + Repeat(open, depth) + core + Repeat(close, depth) + end;

        Assert.Null(ErrorOnSmallStack(Nested(126)));
        var error = Assert.IsType<SyntaxException>(ErrorOnSmallStack(Nested(10_000)));
        Assert.Equal("brackets are nested more than 128 deep, the limit set by --max-nesting", error.Reason);
    }

    [Theory]
    [InlineData("ASK {", "{", "", "}", "}")]
    [InlineData("ASK {", ":s :p ?o OPTIONAL {", "", "}", "}")]
    [InlineData("ASK {", "{ SELECT * ", "{}", "}", "}")]
    [InlineData("ASK {", "FILTER EXISTS {", "", "}", "}")]
    [InlineData("ASK { :s ", "(:p|:q/^", ":r", ")?", " ?o }")]
    [InlineData("ASK { :s :p ?o FILTER", "(?o || ", "1", ")", "}")]
    public void The_limit_can_be_raised(string start, string open, string core, string close, string end)
    {
        var query = start + Repeat(open, 500) + core + Repeat(close, 500) + end;
        using var data = new TestDatabase(":s :p 1 .");

        Assert.Single(data.Answer(query, new() { MaxNesting = QueryOptions.HighestMaxNesting }).Rows);
        Assert.Contains("more than 499 deep", Assert.Throws<SyntaxException>(() => data.Answer(query, new() { MaxNesting = 499 })).Reason);
    }

    [Theory]
    [InlineData("ASK { FILTER(1", " + 1", ") }")]
    [InlineData("ASK {", "OPTIONAL {}", "}")]
    [InlineData("ASK {", "BIND(1 AS ?v#)", "}")]
    [InlineData("SELECT", "(1 AS ?v#)", "{}")]
    [InlineData("ASK {} GROUP BY", "(1)", "")]
    [InlineData("ASK {} HAVING SUM(1", " * 2", ")")]
    public void A_chain_that_lowers_to_a_deep_tree_is_bounded(string start, string link, string end)
    {
        Assert.Null(ErrorOnSmallStack(start + Repeat(link, 1000) + end));
        var error = Assert.IsType<SyntaxException>(ErrorOnSmallStack(start + Repeat(link, 5000) + end));
        Assert.Contains("more than 1024 operations", error.Reason);
    }

    [Fact]
    public void Chains_inside_chains_count_together()
    {
        var chain = Repeat(" + 1", 600);

        Assert.IsType<SyntaxException>(ErrorOnSmallStack($"ASK {{ FILTER((1{chain}){chain}) }}"));
    }

    [Fact]
    public void Long_flat_queries_stay_flat()
    {
        Assert.Equal(3001, BodyOf<Union>("{}" + Repeat(" UNION { ?s :p # }", 3000)).Inputs.Count);
        Assert.Equal(100_000, BodyOf<Values>($"VALUES (?a ?b) {{ {Repeat("(# :v#)", 100_000)} }}").Rows.Count);
        Assert.Equal(10_000, BodyOf<GraphPattern>(Repeat("?s :p ?o# . ", 10_000)).Triples.Count);
        Assert.Equal(20_000, BodyOf<GraphPattern>($"({Repeat("# ", 10_000)})").Triples.Count);
        Assert.Equal(10_001, BodyOf<GraphPattern>($"?s :p{Repeat("/:p", 10_000)} ?o").Triples.Count);
        var disjunction = BodyOf<Filter>($"FILTER(?x{Repeat(" || ?x = #", 10_000)})").Conditions[0];
        Assert.Equal(10_001, Assert.IsType<Call>(disjunction).Arguments.Count);
    }

    [Fact]
    public void A_huge_namespace_cannot_be_multiplied()
    {
        var query = $"PREFIX p: <urn:{new string('x', 100_000)}> ASK {{ VALUES ?v {{ {Repeat("p:# ", 10_000)} }} }}";

        Assert.Contains("expand to far more text", Assert.Throws<SyntaxException>(() => SparqlParser.Parse(query)).Reason);
    }

    private static T BodyOf<T>(string group) => Assert.IsType<T>(Algebra.Parse($"ASK {{ {group} }}").Body);

    /// <summary>Repeats a text, with its number in the place of #.</summary>
    private static string Repeat(string text, int count) =>
        string.Concat(Enumerable.Range(0, count).Select(number => text.Replace("#", $"{number}")));

    private static Exception? ErrorOnSmallStack(string query)
    {
        Exception? error = null;
        var thread = new Thread(() => error = Record.Exception(() => Algebra.Parse(query)), maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        return error;
    }
}
