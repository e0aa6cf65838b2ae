using System.Text;
using GraphEndpoint.Formats;
using GraphEndpoint.Terms;
using static GraphEndpoint.Tests.Formats.Reading.Documents;

namespace GraphEndpoint.Tests.Formats.Reading.Xml;

public sealed class XmlShapeTests : IDisposable
{
    private readonly XmlDatabase data = new();

    public void Dispose() => data.Dispose();

    [Fact]
    public void Two_books_are_nineteen_vertices_in_document_order()
    {
        var report = data.Load("""
            <bookstore>
              <book category="children"><title lang="en">Harry Potter</title><price>20</price></book>
              <book category="travel"><title lang="de">Die Alpen</title><price>35</price></book>
            </bookstore>
            """);

        Assert.Equal([new(new("urn:graph:doc"), 0, 19)], report.VertexGraphs);
        Assert.Equal(
            "bookstore|book|category|children|title|lang|en|Harry Potter|price|20|book|category|travel|title|lang|de|Die Alpen|price|35",
            string.Join('|', data.Labels()));
        Assert.Equal(["0 1", "0 10", "1 2", "1 4", "1 8", "2 3", "4 5", "4 7", "5 6", "8 9"], data.Pairs("ge:edge")[..10]);
        Assert.Equal(18, data.Pairs("ge:edge").Count);
        Assert.Equal(["1 10", "4 8", "13 17"], data.Pairs("ge:next"));
        Assert.Equal(["title"], data.Rows("SELECT ?l { ?v ge:label ?l ; ge:edge [ ge:label 'Harry Potter' ] }"));
        Assert.Equal(["5 en", "14 de"], data.Rows("SELECT ?a ?v { ?a ge:name 'lang' ; ge:value ?v } ORDER BY ?a"));
    }

    [Theory]
    [InlineData("<p>a <b>b</b> c</p>", "p|a |b|b| c")]
    [InlineData("<p>a<![CDATA[<b>]]>&amp;&#x1F600; </p>", "p|a<b>&😀 ")]
    [InlineData("<p> <![CDATA[a]]> </p>", "p| a ")]
    [InlineData("<p><![CDATA[ ]]><b><![CDATA[]]></b></p>", "p| |b")]
    [InlineData("<!-- x --><p>a<!-- x -->b<?x y?>c</p> <?x y?>", "p|a|b|c")]
    [InlineData("<p>\n<b>a</b> <i>b</i></p>", "p|b|a|i|b")]
    [InlineData("<p xml:space='preserve'><b/> <i xml:space='default'> </i></p>", "p|xml:space|preserve|b| |i|xml:space|default")]
    [InlineData("<p a=''/>", "p|a|")]
    [InlineData("<!DOCTYPE p [<!ENTITY e 'b<i>c</i>'><!ATTLIST p k CDATA 'v'>]><p>a&e;d</p>", "p|k|v|ab|i|c|d")]
    public void Text_is_as_XPath_has_it(string document, string labels)
    {
        data.Load(document);
        Assert.Equal(labels, string.Join('|', data.Labels()));
    }

    [Fact]
    public void White_space_can_be_kept()
    {
        data.Load(" <p><b>a</b> <i>b</i></p> ", new() { KeepWhitespace = true });
        Assert.Equal("p|b|a| |i|b", string.Join('|', data.Labels()));
    }

    [Fact]
    public void Long_texts_are_whole()
    {
        var text = "a" + Repeat("é😀", 30_000);
        data.Load($"<p a='{text}'>{text}<b/>{Repeat(" ", 50_000)}</p>");
        Assert.Equal(["p", "a", text, text, "b"], data.Labels());
    }

    [Fact]
    public void Names_have_namespaces_and_elements_have_the_bindings_in_scope()
    {
        data.Load("<a xmlns='urn:a' xmlns:p='my ns'><p:b p:x='1' y='2'/><c xmlns='' xmlns:p='urn:p'><d/></c></a>");

        Assert.Equal("a|xmlns|xmlns:p|p:b|p:x|1|y|2|c|xmlns:p|d", string.Join('|', data.Labels()));
        Assert.Equal(["0 a", "3 b", "8 c", "10 d"], data.Pairs("ge:element"));
        const string Mine = "<urn:graph-endpoint:namespace:my%20ns>";
        Assert.Equal(["0 <urn:a>", $"3 {Mine}", $"4 {Mine}"], data.Pairs("ge:namespace"));
        Assert.Equal(["0 1", "0 2", "3 1", "3 2", "8 9", "10 9"], data.Pairs("axis:namespace"));
        Assert.Equal(["p urn:p"], data.Rows("SELECT ?p ?u { [ ge:element 'd' ; axis:namespace [ ge:prefix ?p ; ge:uri ?u ] ] }"));
    }

    [Theory]
    [InlineData("windows-1252", "€ä", false)]
    [InlineData("ISO-8859-1", "ä", false)]
    [InlineData("koi8-r", "мир", false)]
    [InlineData("shift_jis", "日本", false)]
    [InlineData("utf-16", "😀", true)]
    [InlineData("utf-16", "😀", false)]
    [InlineData("utf-16BE", "😀", false)]
    [InlineData("utf-8", "😀", true)]
    public void The_declared_encoding_is_read(string name, string text, bool hasMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes($"<?xml version='1.0' encoding='{name}'?><p>{text}</p>")];
        data.Database.Load([Piped(bytes, "p.xml") with { Graph = new("urn:g") }]);
        Assert.Equal(["p", text], data.Labels());
    }

    [Fact]
    public void A_document_may_be_nested_100000_deep()
    {
        const int Depth = 100_000;
        data.Load(Repeat("<a>", Depth) + "bottom" + Repeat("</a>", Depth));
        Assert.Equal([$"{Depth}"], data.Rows("SELECT (COUNT(*) AS ?n) { ?t ge:text 'bottom' ; axis:ancestor ?a }"));
    }

    [Fact]
    public void The_vertex_model_has_a_fresh_vertex_for_each_statement()
    {
        const string Cycle = "PREFIX : <u:> :Hans :kennt :Franz . :Franz :kennt :Sepp . :Hans :kennt :Franz . :Sepp :kennt :Hans .";
        data.Database.Load([data.Source(Cycle, "people.ttl") with { VertexModel = true }]);

        Assert.Equal(["u:Hans", "u:kennt", "u:Franz", "u:kennt", "u:Sepp", "u:kennt"], data.Labels());
        Assert.Equal(["0 1", "1 2", "2 3", "3 4", "4 5", "5 0"], data.Pairs("ge:edge"));
        Assert.Equal(["<urn:graph:people>"], data.Rows("SELECT ?g { GRAPH ?g { ?v ge:term <u:Sepp> } }"));
    }

    [Fact]
    public void The_vertex_model_tells_terms_apart_and_shares_them_among_files()
    {
        RdfSource[] files = [data.Source("<u:a> <u:p> 1, '1' .", "a.ttl"), data.Source("<u:p> <u:p> <u:a> .", "b.nt")];
        data.Database.Load([.. files.Select(file => file with { VertexModel = true, Graph = new("urn:g") })]);

        Assert.Equal(["u:a", "u:p", "1", "u:p", "1", "u:p", "u:p"], data.Labels());
        Assert.Equal(["0 1", "0 3", "1 2", "3 4", "5 6", "6 0"], data.Pairs("ge:edge"));
        var quads = data.Source("<u:a> <u:p> <u:b> <u:g> .", "c.nq") with { VertexModel = true };
        Assert.Contains("<u:g>", Assert.Throws<GraphEndpointException>(() => data.Database.Load([quads])).Message);
    }

    [Fact]
    public void Only_a_vertex_has_a_number()
    {
        data.Load("<a><b/></a>");
        Assert.Equal(["0", "1"], data.Rows("SELECT (ge:number(?v) AS ?n) { ?v ge:label ?l } ORDER BY ?n"));
        Assert.Equal(["12", "no", "no", "no"], data.Rows("""
            SELECT (COALESCE(ge:number(?v), 'no') AS ?n) { VALUES ?v { <u:g#0000000012> <u:g#12> 'u:g#0000000012' <u:g#000000001x> } }
            """));
        Assert.Equal(["7"], data.Rows("SELECT (ge:number(<u:g#0000000007>) AS ?n) {}"));
        Assert.Contains("takes 1 argument", Assert.Throws<SyntaxException>(() => data.Rows("SELECT (ge:number() AS ?n) {}")).Message);
    }

    [Fact]
    public void An_axis_is_a_path_in_patterns_only()
    {
        data.Load("<a k='v'><b/><c/></a>");
        Assert.Equal(["1 3", "1 4"], data.Pairs("^axis:attribute/(axis:descendant|ge:next)"));
        Assert.Equal([$"3 <{Ge.AxisPrefix}x> 4"], data.Rows("CONSTRUCT { ?a axis:x ?b } { ?a axis:following-sibling ?b }"));
        Assert.Matches("no axis 'kid'.*descendant-or-self", Assert.Throws<SyntaxException>(() => data.Pairs("axis:kid")).Message);
        Assert.Contains("negated", Assert.Throws<SyntaxException>(() => data.Pairs("!axis:ancestor")).Message);
    }
}
