using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Tests.QueryGraph;

public sealed class SparqlPrinterTests : IDisposable
{
    private readonly TestDatabase database = new(
        ":a :p 1, 2; :q 1; :r :b . :b :p 2, 3; :q 5; :r :c . :c :p 3; :r :a . :g { :a :p 7 } :h { :a :p 8 }");

    public void Dispose() => database.Dispose();

    [Fact]
    public void A_rewritten_query_is_indented()
    {
        var lowered = SparqlParser.Parse("SELECT DISTINCT ?y { ?s <p> ?x OPTIONAL { ?s <q> ?y } FILTER(?x > 1) } ORDER BY ?y LIMIT 2");
        Assert.Equal(
            """
            SELECT DISTINCT ?y
            WHERE {
              {
                ?s <p> ?x .
                FILTER(?x > 1)
              }
              OPTIONAL {
                ?s <q> ?y .
              }
            }
            ORDER BY ASC(?y)
            LIMIT 2

            """.ReplaceLineEndings("\n"),
            SparqlPrinter.Print(RuleDriver.Rewrite(lowered, RulePipeline.Default).Graph));
    }

    [Theory]
    [InlineData("SELECT * { ?s :p ?x OPTIONAL { { ?s :q ?y FILTER(?x = 1) } } }")]
    [InlineData("SELECT * { ?s :p ?x OPTIONAL { ?s :q ?y FILTER(?x = 1) } }")]
    [InlineData("SELECT * { ?s :p ?x { ?s :r ?o OPTIONAL { ?o :q ?x } } { BIND(?x AS ?y) } { MINUS { ?s :q 1 } } }")]
    [InlineData("SELECT * { { SELECT ?x { ?s :p ?x } ORDER BY DESC(?x) LIMIT 4 } } OFFSET 1")]
    [InlineData("SELECT DISTINCT ?x { { SELECT * { ?s :p ?x } ORDER BY DESC(?x) ?s LIMIT 3 } }")]
    [InlineData("SELECT ?s (?x + 1 AS ?y) { { SELECT * { ?s :p ?x } ORDER BY DESC(?x) ?s } } LIMIT 3")]
    [InlineData("SELECT (GROUP_CONCAT(STR(?x); SEPARATOR='\"') AS ?all) { SELECT ?x { ?s :p ?x } ORDER BY DESC(?x) }")]
    [InlineData("SELECT ?x { { SELECT ?s { ?s :p ?x } } }")]
    [InlineData("SELECT (COUNT(DISTINCT *) AS ?n) { ?s :p [] }")]
    [InlineData("SELECT (COUNT(DISTINCT *) AS ?n) { [] :p [] }")]
    [InlineData("SELECT (COUNT(?x) AS ?x) { ?s :p ?x } GROUP BY (STR(?s)) HAVING(SUM(?x) > 0)")]
    [InlineData("SELECT ?s { ?s :r ?o { SELECT (COUNT(*) AS ?n) { ?a :p ?b } } }")]
    [InlineData("SELECT * { ?s :p ?x FILTER EXISTS { SELECT ?x { ?s :q ?y FILTER(?y = ?x) } LIMIT 1 } }")]
    [InlineData("SELECT * { ?s :p ?x FILTER EXISTS { SELECT ?s { ?s :q ?x } } }")]
    [InlineData("SELECT * { ?s :p ?x MINUS { ?s :q ?y FILTER(!BOUND(?x)) } BIND(1 AS ?y) }")]
    [InlineData("SELECT * { ?s :p ?x OPTIONAL { { ?s :q ?y FILTER(!BOUND(?x)) } FILTER(?y > ?x) } FILTER(!BOUND(?y)) }")]
    [InlineData("SELECT * { [] :r/(:p|:q) [] }")]
    [InlineData("SELECT * { { [] :r*/(:p|:q)/^:p [] FILTER NOT EXISTS { ?s :p 9 } } UNION { [] :q [] } MINUS { ?s :p ?x } } LIMIT 99")]
    [InlineData("SELECT * { BIND(BNODE('k') AS ?a) BIND(BNODE('k') AS ?b) {} BIND(BNODE('k') AS ?c) }")]
    [InlineData("SELECT * { ?s :p ?x FILTER(false) }")]
    [InlineData("SELECT * { ?s ?p ?x VALUES ?p { 1 } }")]
    [InlineData("SELECT * FROM :g FROM NAMED :h { { ?s :p ?x } UNION { GRAPH ?g { ?s :p ?x } } }")]
    [InlineData("BASE <http://example.org/> SELECT * { ?s :p ?x BIND(IRI(STR(?x)) AS ?y) }")]
    [InlineData("ASK { ?s :p ?x } GROUP BY ?s HAVING(COUNT(*) > 2)")]
    [InlineData("CONSTRUCT { ?s :has [ :value ?x ] } { ?s :p ?x } GROUP BY ?s ORDER BY DESC(?s) LIMIT 2")]
    [InlineData("DESCRIBE * { :a :p 1 }")]
    public void The_printed_query_has_the_same_answer(string query)
    {
        var lowered = TestDatabase.Parse(query);
        AssertSameAnswer(lowered);
        AssertSameAnswer(RuleDriver.Rewrite(lowered, RulePipeline.Default).Graph);
    }

    [Theory]
    [InlineData("?s :q ?y FILTER(!BOUND(?x))")]
    [InlineData("?s :r ?o OPTIONAL { ?o :p ?x }")]
    [InlineData("SELECT ?s ?y { ?s :p ?y } ORDER BY ?y ?s LIMIT 2")]
    [InlineData("SELECT (COUNT(*) AS ?x) { ?a :q ?b }")]
    public void A_semi_join_keeps_outer_values_out_of_its_right_side(string right)
    {
        var model = TestDatabase.Parse($"SELECT * {{ ?s :p ?x OPTIONAL {{ {{ {right} }} FILTER(?x > 1) }} }}");
        var optional = (LeftJoin)((Project)model.Body).Input;
        foreach (var isAnti in new[] { false, true })
        {
            AssertSameAnswer(model with { Body = new SemiJoin(optional.Left, optional.Right, optional.Conditions, isAnti) });
            AssertSameAnswer(model with { Body = new SemiJoin(optional.Left, optional.Right, [], isAnti) });
        }
    }

    [Fact]
    public void A_long_sum_needs_no_brackets() =>
        AssertSameAnswer(TestDatabase.Parse($"SELECT (?x{string.Concat(Enumerable.Repeat(" - 1 + 2", 100))} AS ?y) {{ ?s :p ?x }}"));

    [Fact]
    public void A_dataset_without_graphs_stays_empty() =>
        AssertSameAnswer(TestDatabase.Parse("ASK { ?s ?p ?o }") with { Dataset = new([], []) });

    private void AssertSameAnswer(QueryModel model)
    {
        var text = SparqlPrinter.Print(model);
        var reference = database.Reference();
        var (expected, actual) = (reference.Evaluate(model), reference.Evaluate(SparqlParser.Parse(text)));
        Assert.Equal<string>(expected.Variables, actual.Variables);
        Assert.True(AnswerComparison.Difference(expected, actual) is null, text);
        if (model.Result is SelectResult && text.Contains("ORDER BY", StringComparison.Ordinal))
        {
            Assert.Equal(expected.Rows, actual.Rows);
        }
    }
}
