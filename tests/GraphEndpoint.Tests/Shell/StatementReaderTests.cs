using GraphEndpoint.Cli.Shell.Input;

namespace GraphEndpoint.Tests.Shell;

/// <summary>In the inputs, ¦ marks where a statement must end.</summary>
public class StatementReaderTests
{
    [Theory]
    [InlineData("listgraphs¦\nSELECT * FROM G.LABEL AS L¦\nSELECT * FROM G.LABEL AS M¦\nEXIT")]
    [InlineData("SELECT *\nFROM G.LABEL AS L\n\nWHERE L.V = 1\nAND L.V = 2¦\n\nmisspelled¦\nASK {}")]
    [InlineData("PREFIX a: <urn:a#;>\n\nSELECT ?s\n\nWHERE {\n  ?s a:b 1 ;\n\n  a:c 2 # }; it's\n}\n\nORDER BY ?s¦\nASK {}")]
    [InlineData("SELECT * {\nSELECT ?s { ?s ?p ?o }\n}¦\nPREFIX a: <urn:a>¦\nHELP")]
    [InlineData("ASK {};¦ ASK {};¦ LISTGRAPHS;¦ DELETEGRAPH \"a;b\";¦ LOADRDF g \"c:\\\";¦ EXIT")]
    [InlineData("ASK { ?s ?p \"\\\"};\", '''\n};\n\nEXIT\n''', a:b\\#\\} };¦ EXIT")]
    [InlineData("SELECT 'a\\', 'it''s;', '''' -- it's;\nFROM /* ;\nEXIT */ G.LABEL L WHERE L.V<3;¦ EXIT")]
    [InlineData("ASK { FILTER(?a--1) };¦ ASK { FILTER(?a < 1 && ?b > 2) };¦ EXIT")]
    [InlineData("WITH <urn:g>\nDELETE { ?s ?p ?o }\n\nINSERT { ?o ?p ?s }\nWHERE { ?s ?p ?o }¦\nINSERT DATA {}¦\nDROP ALL")]
    [InlineData("DROP ALL; CLEAR ALL;\n# why\nPREFIX a: <urn:a>\nLOAD a:b;¦\n\nDROP ALL;¦\nASK {}")]
    [InlineData("DROP ALL;\nPREFIX a: <urn:a>¦\nASK {}")]
    [InlineData("CONSTRUCT { ?s ?p ?o }\n\n{ ?s ?p ?o }¦\nDESCRIBE <urn:a>¦\nEXPLAIN ANALYZE\nASK {}")]
    [InlineData("ASK { ?s ?p \"open }¦\nLISTGRAPHS¦\nSELECT oops¦\nASK {}")]
    public void A_script_is_cut_into_its_statements(string input) => AssertCuts(input, isTyped: false);

    [Theory]
    [InlineData("SELECT * FROM G.LABEL AS L¦\nWHERE")]
    [InlineData("PREFIX a: <urn:a>¦\nASK {}¦\nDROP ALL;¦\nDROP ALL")]
    [InlineData("SELECT *\nFROM G.LABEL AS L\nWHERE L.V = 1\n¦\nLIMIT")]
    [InlineData("SELECT * FROM G.LABEL AS L,\nG.LABEL AS M;¦\nLIMIT")]
    [InlineData("SELECT * FROM <urn:g>\n\n{\n\n}\nLIMIT 1;¦\nLIMIT")]
    [InlineData("DELETE { ?s ?p ?o }\nWHERE { ?s ?p ?o };¦\nLIMIT")]
    [InlineData("ASK { '''\n\n¦\nLIMIT")]
    public void Typed_lines_are_not_waited_for_without_need(string input) => AssertCuts(input, isTyped: true);

    [Theory]
    [InlineData("select * from g.label l where l.label = '?x {'", true)]
    [InlineData("EXPLAIN SELECT COUNT(*) FROM <urn:g?x>.TRIPLES T -- ?", true)]
    [InlineData("select * {}", false)]
    [InlineData("SELECT $x FROM <urn:g>", false)]
    [InlineData("DESCRIBE <urn:a>", false)]
    public void The_languages_are_told_apart(string query, bool isSql) =>
        Assert.Equal(isSql, new StatementReader(new Lines(query, isTyped: false)).Read()!.LooksLikeSql);

    private static void AssertCuts(string input, bool isTyped)
    {
        var reader = new StatementReader(new Lines(input.Replace("¦", ""), isTyped));

        Assert.All(input.Split('¦'), expected => Assert.Equal(expected.Trim(), reader.Read()?.Text.Trim()));
        Assert.Null(reader.Read());
    }

    private sealed class Lines(string text, bool isTyped) : ILineSource
    {
        private readonly Queue<string> lines = new(text.Split('\n'));

        public bool HasMore => !isTyped;

        public string? ReadLine(bool continues) => lines.TryDequeue(out var line) ? line : null;
    }
}
