using System.Xml.Schema;
using GraphEndpoint.Formats;

namespace GraphEndpoint.Tests.Formats.Reading.Xml;

public sealed class XmlReferenceTests : IDisposable
{
    private const string Guests = """
        <gast id="m0" schulpartner="m1 m2"/>
        <gast id="m1" schulpartner="m0" liebt="m1"/>
        <gast id="m2" schulpartner=" m0  m3 "/>
        <gast id="m3" schulpartner="m2" liebt="m1"/>
        """;

    private const string Plain = $"<liste>{Guests}</liste>";
    private const string Linked =
        $"<liste xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:noNamespaceSchemaLocation='s.xsd'>{Guests}</liste>";
    private const string Inline = $"<liste>{Schema}{Guests}</liste>";
    private const string Attributes = "<!ATTLIST gast id ID #REQUIRED schulpartner IDREFS #IMPLIED liebt IDREF #IMPLIED>";

    private const string Schema = """
        <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
          <xs:element name="liste"><xs:complexType><xs:sequence>
            <xs:element ref="gast" maxOccurs="unbounded"/>
          </xs:sequence></xs:complexType></xs:element>
          <xs:simpleType name="key"><xs:restriction base="xs:ID"/></xs:simpleType>
          <xs:element name="gast"><xs:complexType>
            <xs:attribute name="id" type="key"/>
            <xs:attribute name="schulpartner" type="xs:IDREFS"/>
            <xs:attribute name="liebt" type="xs:IDREF"/>
          </xs:complexType></xs:element>
        </xs:schema>
        """;

    private readonly XmlDatabase data = new();

    public XmlReferenceTests() => data.Folder.Write("s.xsd", Schema);

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData($"<!DOCTYPE liste [{Attributes}]>{Plain}", "dtd")]
    [InlineData($"<!DOCTYPE liste SYSTEM 'the list.dtd'>{Plain}", "dtd")]
    [InlineData($"<!DOCTYPE liste PUBLIC 'guests' 'the%20list.dtd'>{Plain}", "dtd")]
    [InlineData(Inline, "inline-xsd")]
    [InlineData($"<wrapper> <!-- first --> {Schema}{Plain}</wrapper>", "inline-xsd")]
    [InlineData(Linked, "linked-xsd")]
    public void The_guest_list_is_typed_by_what_it_declares(string document, string mode)
    {
        data.Folder.Write("the list.dtd", Attributes);
        foreach (var references in (XmlReferences[])[OptionValues.ParseReferences(mode), XmlReferences.Auto])
        {
            data.Load(document, new() { References = references });
            AssertGuestList();
        }

        data.Load(document, new() { References = XmlReferences.None });
        Assert.Empty(data.Pairs("ge:id|ref:liebt|ref:schulpartner"));
        Assert.Equal(10, data.Pairs("^ge:element/ge:attribute").Count(pair => pair.StartsWith("gast", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_guest_list_is_typed_by_a_given_schema_or_by_lists()
    {
        data.Load(Plain, new() { SchemaPath = data.Folder.PathOf("s.xsd") });
        AssertGuestList();
        data.Load(Plain, new() { References = XmlReferences.None, Ids = ["gast@id"], IdRefs = ["schulpartner", "gast@liebt"] });
        AssertGuestList();
    }

    [Fact]
    public void An_inline_schema_may_be_long_and_is_no_part_of_the_graph()
    {
        var comment = $"<!-- {new string('x', 200_000)} -->";
        data.Load(Inline.Replace("</xs:schema>", comment + "</xs:schema>", StringComparison.Ordinal));
        AssertGuestList();
        Assert.Equal(["liste", "gast", "gast", "gast", "gast"], data.Labels());
    }

    [Theory]
    [InlineData(19_000, 0)]
    [InlineData(20_001, 1)]
    public void A_deeply_nested_inline_schema_is_used_or_passed_over(int depth, int warnings)
    {
        var particles = Documents.Repeat("<sequence>", depth) + Documents.Repeat("</sequence>", depth);
        data.Load($"<a><schema xmlns='{XmlSchema.Namespace}'><complexType name='t'>{particles}</complexType></schema></a>");
        Assert.Equal(warnings, data.Warnings.Count(warning => warning.Contains("at most 20,000 elements", StringComparison.Ordinal)));
    }

    [Fact]
    public void Parameter_entities_and_conditional_sections_are_followed()
    {
        Directory.CreateDirectory(data.Folder.PathOf("dtd"));
        data.Folder.Write("dtd/more.ent", "<?xml encoding='UTF-8'?><!ATTLIST %who; liebt IDREF #IMPLIED liebt CDATA #IMPLIED>");
        data.Folder.Write("dtd/main.dtd", """
            <!ENTITY % who "gast"> <!ENTITY % old "INCLUDE"> <!ENTITY % many "IDREF&#83;">
            <!ENTITY % common 'id ID #REQUIRED schulpartner %many; #IMPLIED'>
            <!-- it's not <!ATTLIST gast id CDATA #IMPLIED> --> <?note don't > ?>
            <!ENTITY decoy "<!ATTLIST gast id CDATA #IMPLIED>">
            <![%old;[ <![INCLUDE[ ' ]]> <!ATTLIST gast id CDATA #IMPLIED> ]]>
            <![ INCLUDE [ <!ATTLIST liste a (ID|IDREF) #IMPLIED b CDATA #FIXED "> ID"> <!ATTLIST %who; c (x|y) #IMPLIED %common;> ]]>
            <!ENTITY % more SYSTEM "more.ent"> %more;
            """);
        data.Load($"<!DOCTYPE liste SYSTEM 'dtd/main.dtd' [<!ENTITY % old 'IGNORE'>]>{Plain}");
        AssertGuestList();
    }

    [Fact]
    public void Dangling_references_and_repeated_IDs_are_warnings()
    {
        data.Load("<a>\n<b xml:id='x' to='#x 1 2 3 4 5 6 7'/>\n<b xml:id='x' to='x'/></a>", new() { IdRefs = ["to", "form"] });

        Assert.Equal(["1 1", "2 1"], data.Pairs("ref:to"));
        Assert.Contains("doc.xml:2:15: the reference to='1' is dangling: no element has that ID", data.Warnings);
        Assert.Contains("doc.xml:3:4: the ID 'x' is repeated; references lead to its first element", data.Warnings);
        Assert.Equal(["doc.xml: 7 dangling references in all", "doc.xml: no attribute is named 'form'"], data.Warnings[6..]);
    }

    [Theory]
    [InlineData(Linked, "linked-xsd")]
    [InlineData(Inline, "inline-xsd")]
    public void A_schema_that_was_asked_for_must_be_obeyed(string document, string mode)
    {
        var strict = new XmlOptions { References = OptionValues.ParseReferences(mode) };
        data.Load(document.Replace("m3\" s", "m4\" s", StringComparison.Ordinal), strict);
        Assert.Contains("'m3' is dangling", Assert.Single(data.Warnings));

        var invalid = document.Replace("id=\"m3\"", "id=\"m3\" age='3'", StringComparison.Ordinal);
        Assert.Matches(@"^doc.xml:\d+:15: not valid under the schema: .*'age'", data.ErrorOf(invalid, strict));
        data.Load(invalid);
        Assert.Contains("'age'", data.Warnings[^1]);
    }

    [Theory]
    [InlineData(Plain, "dtd", "has none")]
    [InlineData($"<!DOCTYPE liste SYSTEM 'gone.dtd'>{Plain}", "dtd", "'gone.dtd' is not in")]
    [InlineData(Plain, "inline-xsd", "an inline schema")]
    [InlineData(Plain, "linked-xsd", "links to no schema")]
    [InlineData($"<x xmlns='urn:x' xmlns:i='{XmlSchema.InstanceNamespace}' i:schemaLocation='urn:x s.xsd'/>", "linked-xsd", "root")]
    public void A_mode_needs_its_source(string document, string mode, string reason) =>
        Assert.Contains(reason, data.ErrorOf(document, new() { References = OptionValues.ParseReferences(mode) }));

    [Theory]
    [InlineData("<xs:schema")]
    [InlineData("<other/>")]
    [InlineData("<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='liste' type='nothing'/></schema>")]
    public void A_broken_schema_is_named(string schema)
    {
        data.Folder.Write("s.xsd", schema);
        Assert.Contains("the schema in s.xsd has a mistake", data.ErrorOf(Linked, new() { References = XmlReferences.SchemaLocation }));
        data.Load(Linked);
        Assert.Contains("the linked schema is not used", Assert.Single(data.Warnings));
    }

    private void AssertGuestList()
    {
        Assert.Empty(data.Warnings);
        Assert.Equal(["m0 m1", "m0 m2", "m1 m0", "m2 m0", "m2 m3", "m3 m2"], data.Pairs("^ge:id/ref:schulpartner/ge:id"));
        Assert.Equal(["m1 m1", "m3 m1"], data.Pairs("^ge:id/ref:liebt/ge:id"));
        Assert.Equal(8, data.Pairs("^ge:id/ge:edge").Count);
    }
}
