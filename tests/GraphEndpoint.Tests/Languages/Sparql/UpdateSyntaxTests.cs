using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Languages.Sparql;

public sealed class UpdateSyntaxTests
{
    private const string Prologue = "PREFIX : <urn:x:> ";

    /// <summary>In each update, § marks where the error must point.</summary>
    [Theory]
    [InlineData("§SELECT * {}", "'SELECT' begins a query, but an update is expected here")]
    [InlineData("DROP ALL; §ask {}", "'ask' begins a query, but an update is expected here")]
    [InlineData("DROP ALL;§;", "expected INSERT, DELETE, WITH, LOAD")]
    [InlineData("§; DROP ALL", "expected INSERT, DELETE, WITH, LOAD")]
    [InlineData("DROP ALL §DROP ALL", "expected ';' or the end of the update, found 'DROP'")]
    [InlineData("DROP §:g", "expected GRAPH, DEFAULT, NAMED or ALL")]
    [InlineData("LOAD :d INTO §:g", "expected GRAPH")]
    [InlineData("COPY :a §:b", "expected TO")]
    [InlineData("MOVE :a TO §ALL", "expected DEFAULT, GRAPH or an IRI")]
    [InlineData("INSERT §WHERE {}", "expected DATA or '{'")]
    [InlineData("INSERT { :s :p :o }§", "expected USING or WHERE (only INSERT DATA needs no pattern), but the update ends here")]
    [InlineData("INSERT {} §DELETE {} WHERE {}", "expected USING or WHERE")]
    [InlineData("WITH :g INSERT §DATA {}", "expected '{'")]
    [InlineData("WITH :g DELETE §WHERE {}", "expected '{'")]
    [InlineData("INSERT DATA { :s :p§/:q :o }", "expected an object")]
    [InlineData("INSERT DATA { :s :p :o §:s :p :o }", "expected '.', ';', ',' or '}'")]
    [InlineData("INSERT DATA { GRAPH :g { §GRAPH :h {} } }", "expected a triple or '}'")]
    [InlineData("DELETE WHERE { ?s ?p ?o . §FILTER(?o) }", "expected a triple, GRAPH or '}'")]
    [InlineData("INSERT DATA { :s §?p :o }", "INSERT DATA cannot hold a variable such as ?p")]
    [InlineData("INSERT DATA { :s :p [ :q (§?o) ] }", "INSERT DATA cannot hold a variable")]
    [InlineData("DELETE DATA { GRAPH §?g {} }", "DELETE DATA cannot hold a variable")]
    [InlineData("INSERT DATA { §1 :p :o }", "a literal cannot be the subject")]
    [InlineData("DELETE DATA { :s :p §_:b }", "DELETE DATA cannot hold a blank node")]
    [InlineData("DELETE WHERE { :s :p §(1) }", "DELETE WHERE cannot hold a blank node")]
    [InlineData("DELETE { GRAPH :g { §[] :p :o } } WHERE {}", "a DELETE template cannot hold a blank node")]
    [InlineData("INSERT DATA { _:b :p 1 }; INSERT DATA { §_:b :p 2 }", "_:b is already used in an earlier INSERT DATA")]
    [InlineData("INSERT {} WHERE { _:b :p 1 }; INSERT {} WHERE { §_:b :p 2 }", "_:b is already used in another basic graph pattern")]
    [InlineData("INSERT {} WHERE { ?s :p 1 BIND(1 AS §?s) }", "already in scope")]
    [InlineData("DROP GRAPH §late:g; PREFIX late: <urn:late:>", "prefix 'late:' is not declared")]
    [InlineData("INSERT DATA { :s :p §<o> }", "this IRI is relative, and there is no base IRI")]
    [InlineData("INSERT DATA { :s :p <urn:o§", "but the update ends here")]
    public void An_error_names_the_cause_and_the_place(string update, string reason)
    {
        var error = Assert.Throws<SyntaxException>(() => Parse(update.Replace("§", "")));

        Assert.Contains(reason, error.Reason);
        Assert.Equal(("update", Prologue.Length + update.IndexOf('§') + 1), (error.SourceName, error.Column));
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("drop silent all ;", 1)]
    [InlineData("DELETE DATA { :s :p () }", 1)]
    [InlineData("INSERT DATA { :s :p 1 GRAPH :g {} . GRAPH :g { :s :p 2 . } :s :p 3 }", 1)]
    [InlineData("INSERT { _:b :p 1 } WHERE { _:b :p 2 }; INSERT { _:b :p 1 } WHERE {}; INSERT DATA { _:b :p 1 }", 3)]
    [InlineData("PREFIX data: <urn:d:> PREFIX to: <urn:t:> ADD data: TO to:", 1)]
    public void The_grammar_allows(string update, int operations) => Assert.Equal(operations, Parse(update).Operations.Count);

    [Fact]
    public void A_declaration_holds_from_where_it_stands()
    {
        var update = Parse("BASE <http://a.example/> DROP GRAPH :g; PREFIX : <y/> DROP GRAPH :g; BASE <z/> DROP GRAPH <g>; DROP GRAPH :g");

        Assert.Equal(
            ["urn:x:g", "http://a.example/y/g", "http://a.example/z/g", "http://a.example/y/g"],
            update.Operations.Select(operation => ((ClearOperation)operation).Graph!.Value));
    }

    [Fact]
    public void Each_of_many_operations_has_only_its_own_variables()
    {
        var update = Parse(string.Concat(Enumerable.Repeat("DELETE WHERE { ?s :p ?o };", 10_000)));

        Assert.Equal(10_000, update.Operations.Count);
        Assert.Equal(2, ((ModifyOperation)update.Operations[^1]).Where!.VariableCount);
    }

    [Fact]
    public void A_damaged_update_is_accepted_or_gets_a_syntax_error()
    {
        const string Update = """
            INSERT DATA { _:a :p (1 [ :q "x"@en ]) GRAPH :g { :s a 2.0 } }; BASE <http://a.example/> DELETE DATA { <s> :p 1 };
            WITH :g DELETE { ?s ?p ?o } INSERT { GRAPH ?g { [] ?p ?o } } USING :h USING NAMED :i WHERE { ?s ?p ?o FILTER(?o) };
            DELETE WHERE { GRAPH ?g { ?s ?p ?o } }; LOAD SILENT :d INTO GRAPH :g; CLEAR NAMED; CREATE GRAPH :g; MOVE DEFAULT TO :g
            """;
        Assert.Equal(8, Parse(Update).Operations.Count);
        var random = new Random(1);
        for (var round = 0; round < 1000; round++)
        {
            var resume = random.Next(Update.Length + 1);
            var cut = round % 2 == 0 ? random.Next(Update.Length) : Math.Max(0, resume - random.Next(4));
            var damaged = Update[..cut] + Update[random.Next(Update.Length)] + (round % 10 == 0 ? "" : Update[resume..]);

            var error = Record.Exception(() => Parse(damaged));

            Assert.True(error is null or SyntaxException, $"{damaged}\n{error}");
        }
    }

    private static UpdateModel Parse(string update) => SparqlParser.ParseUpdate(Prologue + update);
}
