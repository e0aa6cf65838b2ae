using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Languages.Sparql;

public sealed class QueryLoweringTests
{
    [Theory]
    [InlineData(
        "SELECT DISTINCT ?s { ?s :p ?x } ORDER BY DESC(?x) ?s OFFSET 2 LIMIT 3",
        "Slice(Distinct(Project(OrderBy({?s :p ?x} desc(?x) ?s) [?s])) 2 3)")]
    [InlineData(
        "SELECT REDUCED (1 AS ?a) (?a AS ?b) {} VALUES ?v { 2 }",
        "Project(Extend(Extend(Join({} Values([?v] [2])) ?a 1) ?b ?a) [?a ?b])")]
    [InlineData("ASK {} LIMIT99999999999999999999", "Slice({} 0 9223372036854775807)")]
    [InlineData("ASK { ?s :p ?x } HAVING(?x) OFFSET 1", "Slice(Filter({?s :p ?x} ?x) 1 UNDEF)")]
    [InlineData("DESCRIBE :a", "{}")]
    public void Modifiers_apply_in_the_order_of_the_standard(string query, string expected) =>
        Assert.Equal(expected, Algebra.OfQuery(query));

    [Theory]
    [InlineData(
        "SELECT (SUM(?x) + sum(?x) AS ?t) {} HAVING(SUM(?x))",
        "Project(Extend(Filter(Group({} [] [?_a1=Sum(?x)]) ?_a1) ?t Add(?_a1 ?_a1)) [?t])")]
    [InlineData(
        "SELECT ?k {} GROUP BY ?x (?x) STR(?y) (1 AS ?k)",
        "Project(Group(Extend(Extend({} ?_k1 Str(?y)) ?k 1) [?x ?_k1 ?k] []) [?k])")]
    [InlineData(
        "SELECT ?s {} GROUP BY ?s HAVING(?x) ORDER BY ?x ?s",
        "Project(OrderBy(Filter(Group({} [?s] [?_a1=Sample(?x)]) ?_a1) ?_a1 ?s) [?s])")]
    [InlineData(
        "ASK { ?s :p [], ?x MINUS { ?m :p 1 } } HAVING(COUNT(DISTINCT *))",
        "Filter(Group(Minus({?s :p ?_b1 . ?s :p ?x} {?m :p 1}) [] [?_a2=CountRowsDistinct(?s ?x)]) ?_a2)")]
    [InlineData(
        "SELECT (COUNT(*) AS ?n) (?n AS ?m) {} ORDER BY ?m",
        "Project(OrderBy(Extend(Extend(Group({} [] [?_a1=CountRows()]) ?n ?_a1) ?m ?n) ?m) [?m ?n])")]
    [InlineData(
        "SELECT (:f(DISTINCT ?x) AS ?y) {} GROUP BY ?s",
        "Project(Extend(Group({} [?s] [?_a1=Sample(?x)]) ?y :f(?_a1)) [?y])")]
    public void Aggregates_are_computed_once_in_a_group(string query, string expected) =>
        Assert.Equal(expected, Algebra.OfQuery(query));

    [Theory]
    [InlineData(
        "ASK { ?s :p ?x { SELECT ?s { ?s :q ?x } } { SELECT ?s { ?s :r ?x } } }",
        "Join({?s :p ?x} Project({?s :q ?x'} [?s]) Project({?s :r ?x''} [?s]))")]
    [InlineData(
        "ASK { { SELECT * { ?s :q 1 MINUS { ?s :r ?x } FILTER(?y) } } ?s ?x ?y }",
        "Join(Project(Filter(Minus({?s :q 1} {?s :r ?x}) ?y) [?s]) {?s ?x' ?y'})")]
    [InlineData(
        "ASK { ?s :p ?x FILTER EXISTS { SELECT ?s { ?s :q ?x } } }",
        "Filter({?s :p ?x} Exists(Project({?s :q ?x'} [?s])))")]
    [InlineData(
        "ASK { ?x :p 1 { SELECT ?s { SELECT ?s ?x { ?s :q ?x } } } }",
        "Join({?x :p 1} Project(Project({?s :q ?x'} [?s ?x']) [?s]))")]
    [InlineData(
        "SELECT (COUNT(?x) AS ?x) { ?s :p ?x } ORDER BY ?x",
        "Project(OrderBy(Extend(Group({?s :p ?x} [] [?_a1=Count(?x)]) ?x' ?_a1) ?x') [?x'])")]
    public void Each_scope_has_its_own_variables(string query, string expected) =>
        Assert.Equal(expected, Algebra.OfQuery(query));

    [Theory]
    [InlineData("SELECT ?b ?a ?b { ?a :p ?b }", "[?b ?a]")]
    [InlineData("SELECT * { FILTER(?f) ?s :p/:q [ ?v (?i) ] MINUS { ?m :p 1 } BIND(?u AS ?b) } VALUES ?z {}", "[?s ?v ?i ?b ?z]")]
    [InlineData("SELECT * { GRAPH ?g { SELECT ?a { ?h :p ?a } } OPTIONAL { {} UNION { ?o :p _:b } } }", "[?g ?a ?o]")]
    public void The_header_keeps_the_written_order(string query, string expected) =>
        Assert.Equal(expected, Algebra.Of(((SelectResult)Algebra.Parse(query).Result).Header));

    [Fact]
    public void Describe_lists_its_resources()
    {
        Assert.Equal("[?x :a]", Algebra.Of(((DescribeResult)Algebra.Parse("DESCRIBE ?x :a").Result).Resources));
        Assert.Equal("[?s ?o]", Algebra.Of(((DescribeResult)Algebra.Parse("DESCRIBE * { ?s :p ?o, [] }").Result).Resources));
    }

    [Fact]
    public void Blank_nodes_of_a_template_stay_blank_nodes()
    {
        var model = Algebra.Parse("CONSTRUCT WHERE { [] :p _:b1, ?o . _:b1 :q 1 }");

        Assert.Equal("[_:b1 :p _:b2 _:b1 :p ?o _:b2 :q 1]", Algebra.Of(((ConstructResult)model.Result).Template));
        Assert.Equal("{?_b1 :p ?_b2 . ?_b1 :p ?o . ?_b2 :q 1}", Algebra.Of(model.Body));
        Assert.True(model.Result.Reads.IsSubsetOf(model.Body.Certain));
    }

    [Fact]
    public void Separators_tell_concatenations_apart()
    {
        var having = (Filter)Algebra.Parse("ASK {} HAVING(GROUP_CONCAT(?x) = GROUP_CONCAT(?x; SEPARATOR='|'))").Body;

        Assert.Equal([" ", "|"], ((Group)having.Input).Aggregates.Select(aggregate => aggregate.Separator));
    }

    [Fact]
    public void Declarations_resolve_against_the_base_in_force()
    {
        var model = SparqlParser.Parse(
            "PREFIX a: <one#> BASE <../b/> PREFIX b: <two#> ASK FROM a:g FROM NAMED <g> FROM a:g {}", "http://example.org/a/q");

        Assert.Equal("http://example.org/b/", model.BaseIri);
        Assert.Equal("http://example.org/b/two#", model.Prefixes["b"]);
        Assert.Equal(new Dataset([new Iri("http://example.org/a/one#g")], [new Iri("http://example.org/b/g")]), model.Dataset);
        Assert.Null(SparqlParser.Parse("ASK {}").Dataset);
    }
}
