using System.Text;
using GraphEndpoint.Terms;
using static GraphEndpoint.Tests.Formats.Reading.Documents;

namespace GraphEndpoint.Tests.Formats.Reading;

public class LibraryParserTests
{
    private const string Root = $"<r:RDF xmlns:r='{Rdf.Namespace}' xmlns='a:'>";
    private const string TriX = "<TriX xmlns='http://www.w3.org/2004/03/trix/trix-1/'>";

    [Theory]
    [InlineData("rdf", Root + "<r:Description r:about='HTTP://H:80'><p r:resource='ö%7e'/></r:Description></r:RDF>")]
    [InlineData("n3", "@prefix a: <a:> . <HTTP://H:80> a:p <ö%7e> .")]
    [InlineData("jsonld", """{"@id": "HTTP://H:80", "a:p": {"@id": "ö%7e"}}""")]
    [InlineData("trix", TriX + "<graph><triple><uri>HTTP://H:80</uri><uri>a:p</uri><uri>ö%7e</uri></triple></graph></TriX>")]
    public void IRIs_stay_as_written(string extension, string text) => Assert.Equal(
        ["<HTTP://H:80> <a:p> <http://h/ö%7e> ."], Read(Piped(text, $"x.{extension}") with { BaseIri = "http://h/x" }));

    [Theory]
    [InlineData("<p> </p>", "\" \"")]
    [InlineData("<p xml:lang='DE'>e\u0301</p>", "\"e\u0301\"@de")]
    [InlineData("<p>a<!-- b --><![CDATA[<]]>&#13;</p>", "\"a<\\r\"")]
    [InlineData("<p r:datatype='a:t'/>", "\"\"^^<a:t>")]
    [InlineData("<p r:nodeID='n.'/>", "_:b0x6E2E")]
    [InlineData("<p r:parseType='Literal'><b z='' a=''/></p>", @"""<b xmlns=\""a:\"" a=\""\"" z=\""\""></b>""^^<rdf:XMLLiteral>")]
    public void Reads_an_RDF_XML_object(string property, string expected) =>
        Assert.Equal([$"<a:s> <a:p> {expected} ."], Read(Description(property), "rdf"));

    [Fact]
    public void The_type_attribute_gives_an_IRI() =>
        Assert.Equal(["_:b0n1 <rdf:type> <a:T> ."], Read(Root + "<r:Description r:type='a:T'/></r:RDF>", "rdf"));

    [Fact]
    public void XML_may_declare_entities_and_its_encoding()
    {
        var text = "<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE x [<!ENTITY e 'é'>]>" + Description("<p>&e;ö</p>");
        Assert.Equal(["<a:s> <a:p> \"éö\" ."], Read(Piped(Encoding.Latin1.GetBytes(text), "x.rdf")));
        var wide = Encoding.Unicode.GetBytes("\uFEFF" + text.Replace("ISO-8859-1", "UTF-16"));
        Assert.Equal(["<a:s> <a:p> \"éö\" ."], Read(Piped(wide, "x.rdf")));
    }

    [Fact]
    public void Reads_JSON_LD_graphs_and_values() => Assert.Equal(
        ["<a:s> <a:p> \"5\"^^<xsd:integer> <a:g> .", "<a:s> <a:p> \"2020-01-01T00:00:00Z\" <a:g> ."],
        Read("""{"@id": "a:g", "@graph": {"@id": "a:s", "a:p": [5, "2020-01-01T00:00:00Z"]}}""", "json"));

    [Fact]
    public void Reads_TriX_graphs_and_ignores_style_sheets() => Assert.Equal(
        ["_:b0_n <a:p> \" \"@de <a:g> ."],
        Read(
            $"<?xml-stylesheet href=\"missing.xsl\"?>{TriX}<graph/><graph><uri>a:g</uri><triple><id>n</id><uri>a:p</uri>"
            + "<plainLiteral xml:lang='DE'> </plainLiteral></triple></graph></TriX>",
            "trix"));

    [Theory]
    [InlineData("rdf", Root + "\n<T>\n  <r:Description/></T>\n<T/></r:RDF>", "3:4: A Property Element")]
    [InlineData("rdf", Root + "\n<T>\n  <p></T></r:RDF>", "3:8: The 'p' start tag")]
    [InlineData("rdf", Root + "</r:RDF>\nmore", "2:1: Data at the root level")]
    [InlineData("rdf", Root + "\n<T r:about='a:b c'/></r:RDF>", "<a:b c> contains a character")]
    [InlineData("rdf", Root + "<T><p xml:lang='en_us'>x</p></T></r:RDF>", "'en_us' is not a language tag")]
    [InlineData("rdf", "<!DOCTYPE x [<!ENTITY e SYSTEM 'e'>]>" + Root + "<T><p>&e;</p></T></r:RDF>", "'e' is not fetched")]
    [InlineData("trix", "<!DOCTYPE x SYSTEM 'x.dtd'>" + TriX + "</TriX>", "'x.dtd' is not fetched")]
    [InlineData("trix", TriX + "\n<triple/></TriX>", "2:2: <triple> is not allowed here")]
    [InlineData("jsonld", """{"@context": "http://127.0.0.1:9/c"}""", "the remote context <http://127.0.0.1:9/c> is not fetched")]
    [InlineData("jsonld", "{\"a\":\n[1,}", "2:3: Unexpected character")]
    [InlineData("jsonld", "{} {}", "1:3: Additional text")]
    [InlineData("n3", "<a:s> <a:p> { <a:s> <a:p> <a:o> } .", "1:13: an N3 formula")]
    [InlineData("n3", "\n?s <a:p> <a:o> .", "2:1: an N3 variable")]
    [InlineData("n3", "@forAll <a:s> .", "1:1: an N3 variable")]
    [InlineData("n3", "<a:s> [] <a:o> .", "only an IRI as a predicate")]
    [InlineData("n3", "\n<a:s> <a:p> <a:o> <a:g> .", "2:19: Unexpected Token")]
    public void Says_what_is_wrong(string extension, string text, string expected) =>
        Assert.Contains(expected, ErrorOf(text, extension));

    [Fact]
    public void Entity_expansion_is_bounded()
    {
        var entities = Enumerable.Range(1, 9).Select(level => $"<!ENTITY e{level} '{Repeat($"&e{level - 1};", 10)}'>");
        var doctype = $"<!DOCTYPE x [<!ENTITY e0 '{Repeat("a", 1000)}'>{string.Concat(entities)}]>";
        Assert.Contains("MaxCharactersFromEntities", ErrorOf(doctype + Description("<p>&e9;</p>"), "rdf"));
    }

    [Fact]
    public void Recursion_is_bounded()
    {
        Assert.Equal(497, Read(Root + Repeat("<T><p>", 248) + "<T/>" + Repeat("</p></T>", 248) + "</r:RDF>", "rdf").Length);
        Assert.Contains("nested more than 500", ErrorOf(Root + Repeat("<T><p>", 50_000), "rdf"));
        Assert.Contains("nested more than 64", ErrorOf(Repeat("[", 50_000), "jsonld"));

        var chain = Enumerable.Range(0, 5_000).Select(index => $"\"t{index}\": \"t{index + 1}\"");
        Assert.Contains("in a chain", ErrorOf($"{{\"@context\": {{{string.Join(',', chain)}}}}}", "jsonld"));
    }

    private static string Description(string properties) =>
        $"{Root}<r:Description r:about='a:s'>{properties}</r:Description></r:RDF>";
}
