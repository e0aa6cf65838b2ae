namespace GraphEndpoint.Tests.Languages.Sparql;

public sealed class PatternLoweringTests
{
    [Theory]
    [InlineData("FILTER(?x)", "Filter({} ?x)")]
    [InlineData("?s :p ?x FILTER(?x) . ?s :q ?y FILTER(?y)", "Filter({?s :p ?x . ?s :q ?y} ?x ?y)")]
    [InlineData("?s :p ?x {} { ?s :q ?y } ?s :r ?z", "Join({?s :p ?x} {} {?s :q ?y} {?s :r ?z})")]
    [InlineData("{ ?s :p 1 } UNION {} UNION { ?s :p 2 }", "Union({?s :p 1} {} {?s :p 2})")]
    [InlineData("GRAPH ?g {} SERVICE SILENT :e { ?s :p 1 }", "Join(Graph(?g {}) SilentService(:e {?s :p 1}))")]
    [InlineData("VALUES ?x { 1 UNDEF } VALUES () { () }", "Join(Values([?x] [1] [UNDEF]) Values([] []))")]
    [InlineData("VALUES (?x ?y) { (:a UNDEF) }", "Values([?x ?y] [:a UNDEF])")]
    public void A_group_joins_its_members_under_its_filters(string group, string expected) =>
        Assert.Equal(expected, Algebra.OfGroup(group));

    [Theory]
    [InlineData("OPTIONAL { ?s :p ?x }", "LeftJoin({} {?s :p ?x})")]
    [InlineData("?s :p ?x OPTIONAL { ?s :q ?y FILTER(?x) }", "LeftJoin({?s :p ?x} {?s :q ?y} ?x)")]
    [InlineData("?s :p ?x OPTIONAL { { ?s :q ?y FILTER(?x) } }", "LeftJoin({?s :p ?x} Filter({?s :q ?y} ?x))")]
    [InlineData("FILTER(?y) ?s :p ?x OPTIONAL {} ?s :q ?y", "Filter(Join(LeftJoin({?s :p ?x} {}) {?s :q ?y}) ?y)")]
    [InlineData("?s :p ?x MINUS { ?s :q ?y } BIND(1 AS ?y)", "Extend(Minus({?s :p ?x} {?s :q ?y}) ?y 1)")]
    [InlineData("BIND(1 AS ?x) ?s :p ?x", "Join(Extend({} ?x 1) {?s :p ?x})")]
    [InlineData("?s :p ?x { BIND(1 AS ?x) }", "Join({?s :p ?x} Extend({} ?x 1))")]
    public void Optional_minus_and_bind_wrap_what_precedes_them(string group, string expected) =>
        Assert.Equal(expected, Algebra.OfGroup(group));

    [Theory]
    [InlineData("?s a :C, :D ;; :p $s ;", "{?s rdf:type :C . ?s rdf:type :D . ?s :p ?s}")]
    [InlineData("[] :p [ :q () ]", "{?_b2 :q rdf:nil . ?_b1 :p ?_b2}")]
    [InlineData("[ :p 1 ]", "{?_b1 :p 1}")]
    [InlineData("(1 ?x)", "{?_b1 rdf:first 1 . ?_b1 rdf:rest ?_b2 . ?_b2 rdf:first ?x . ?_b2 rdf:rest rdf:nil}")]
    [InlineData("_:a :p ?_b1", "{?_b1 :p ?_b1'}")]
    [InlineData("_:a :p 1 FILTER EXISTS { _:b :p 2 } _:a :q 3", "Filter({?_b1 :p 1 . ?_b1 :q 3} Exists({?_b2 :p 2}))")]
    public void Abbreviations_expand_and_blank_nodes_become_variables(string group, string expected) =>
        Assert.Equal(expected, Algebra.OfGroup(group));

    [Theory]
    [InlineData("?s ^:p ?o ; (:q) ?o", "{?o :p ?s . ?s :q ?o}")]
    [InlineData("?s :p/^:q/:r* ?o", "Join({?s :p ?_p1 . ?_p2 :q ?_p1} Path(?_p2 :r* ?o))")]
    [InlineData("?s :p/:q 1, 2", "{?s :p ?_p1 . ?_p1 :q 1 . ?s :p ?_p2 . ?_p2 :q 2}")]
    [InlineData("?s :p|:q/^:r+ ?o", "Path(?s alt(:p seq(:q inv(:r+))) ?o)")]
    [InlineData("?s ^(:p/a) ?o", "Path(?s inv(seq(:p rdf:type)) ?o)")]
    [InlineData("?s :p? ?o", "Path(?s :p? ?o)")]
    [InlineData("?s :p?o", "{?s :p ?o}")]
    [InlineData("?s !() ?o", "Path(?s not() ?o)")]
    [InlineData("?s !^:p ?o", "Path(?s inv(not(:p)) ?o)")]
    [InlineData("?s !(:p|^:q|a) ?o", "Path(?s alt(not(:p rdf:type) inv(not(:q))) ?o)")]
    public void Paths_become_triples_where_they_can(string group, string expected) =>
        Assert.Equal(expected, Algebra.OfGroup(group));

    [Theory]
    [InlineData("?a || ?b && ?c && ?d || ?e", "Or(?a And(?b ?c ?d) ?e)")]
    [InlineData("1 - 2 - 3 * 4 / 5", "Subtract(Subtract(1 2) Divide(Multiply(3 4) 5))")]
    [InlineData("?x -1", "Subtract(?x 1)")]
    [InlineData("?x+1*2-3", "Subtract(Add(?x Multiply(1 2)) 3)")]
    [InlineData("?x - -1", "Subtract(?x -1)")]
    [InlineData("!?a = -?b * +?c", "Equal(Not(?a) Multiply(UnaryMinus(?b) UnaryPlus(?c)))")]
    [InlineData("?a<1 && ?b >= 2", "And(Less(?a 1) GreaterOrEqual(?b 2))")]
    [InlineData("?a<=1 || ?a>2 || ?a!=3", "Or(LessOrEqual(?a 1) Greater(?a 2) NotEqual(?a 3))")]
    [InlineData("?a IN () && ?a NOT IN (1, 2)", "And(In(?a) Not(In(?a 1 2)))")]
    [InlineData("NOT EXISTS { ?s :p 1 }", "Not(Exists({?s :p 1}))")]
    [InlineData("isUri(uri(Bound(?a)))", "IsIri(Iri(Bound(?a)))")]
    [InlineData(":f(:g(), :c, CONCAT())", ":f(:g() :c Concat())")]
    public void Expressions_follow_precedence(string expression, string expected) =>
        Assert.Equal($"Filter({{}} {expected})", Algebra.OfGroup($"FILTER({expression})"));
}
