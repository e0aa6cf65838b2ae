using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.QueryGraph;

public class FactsTests
{
    private static readonly Variable X = new(0, "x");
    private static readonly GraphPattern BindsX = new([new(X, X, X)]);

    [Theory]
    [InlineData("?s :p ?x OPTIONAL { ?s :q ?y }", "s x", "s x y")]
    [InlineData("{ ?s :p ?x } UNION { ?s :q ?y }", "s", "s x y")]
    [InlineData("?s :p ?x MINUS { ?s :q ?y } FILTER EXISTS { ?s :r ?z }", "s x", "s x")]
    [InlineData("?s :p ?x BIND(?x + 1 AS ?y) BIND(?x AS ?z)", "s x z", "s x y z")]
    [InlineData("VALUES (?x ?y) { (1 UNDEF) (2 3) }", "x", "x y")]
    [InlineData("GRAPH ?g {} SERVICE SILENT :remote { ?s :p 1 }", "g", "g s")]
    [InlineData("SELECT ?s ?u (COUNT(?x) AS ?n) (SUM(?x) AS ?t) { ?s :p ?x } GROUP BY ?s ?u", "n s", "n s t")]
    public void Derives_certain_and_possible_variables(string pattern, string certain, string possible)
    {
        var body = TestDatabase.Parse($"ASK {{ {pattern} }}").Body;

        Assert.Equal(certain, string.Join(' ', body.Certain.Select(variable => variable.Name).Order()));
        Assert.Equal(possible, string.Join(' ', body.Possible.Select(variable => variable.Name).Order()));
    }

    [Theory]
    [InlineData("?s :p ?x FILTER(NOW() > xsd:dateTime(?x))", true)]
    [InlineData("?s :p ?x FILTER EXISTS { FILTER(RAND() < 0.5) }", false)]
    [InlineData("BIND(:custom(1) AS ?x)", false)]
    [InlineData("SELECT * { ?s :p ?x } LIMIT 1", false)]
    [InlineData("SELECT (SAMPLE(?x) AS ?y) { ?s :p ?x }", false)]
    public void Derives_stability(string pattern, bool isStable) =>
        Assert.Equal(isStable, TestDatabase.Parse($"ASK {{ {pattern} }}").Body.Facts.IsStable);

    [Fact]
    public void A_changed_copy_has_facts_of_its_own()
    {
        var project = new Project(BindsX, [X]);

        Assert.Equal([X], project.Certain);
        Assert.Empty((project with { Variables = [] }).Certain);
        Assert.Equal(project, new Project(new GraphPattern([new(X, X, X)]), [X]));
    }

    [Fact]
    public void The_validator_names_each_fault()
    {
        (Operator Body, string Fault)[] cases =
        [
            (new Join([BindsX]), "fewer than two inputs"),
            (new Extend(BindsX, X, Constant.True), "binds ?x a second time"),
            (new Filter(BindsX, [new Exists(new Filter(BindsX, []))]), "no condition"),
            (new Filter(BindsX, [new Call(Function.Bound, [Constant.True])]), "BOUND"),
            (new Values([X], [[Literal.True, null]]), "wrong length"),
            (new Project(BindsX, [new Variable(5, "stray")]), "?stray does not belong"),
        ];

        Assert.Null(GraphValidator.FindFault(new QueryModel(new AskResult(), BindsX, 1)));
        Assert.All(cases, each => Assert.Contains(each.Fault, GraphValidator.FindFault(new QueryModel(new AskResult(), each.Body, 1))));
    }
}
