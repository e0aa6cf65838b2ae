using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Formats.Reading;

namespace GraphEndpoint.Tests.Robustness;

/// <summary>A stack overflow ends the process, so no depth of data may cause one, also on a small stack.</summary>
public class DeepNestingTests
{
    private const int Deep = 100_000;
    private const int Long = 20_000;
    private const int StackSize = 1536 << 10;
    private const string Turtle = "@prefix : <a:> . :s :p ";
    private const string RdfXml = $"<r:RDF xmlns:r='{Rdf.Namespace}' xmlns='a:'>";
    private const string TriX = "<TriX xmlns='http://www.w3.org/2004/03/trix/trix-1/'>";

    /// <summary>A shape is the text before, each opening, the core, each closing and the text after. The number is the limit.</summary>
    public static TheoryData<string, string, int> Nestings => new()
    {
        { "ttl", $"{Turtle}|(|1|)|.", 500 },
        { "ttl", $"{Turtle}|[:p |1|]|.", 500 },
        { "ttl", $"{Turtle}|([:p |1|])|.", 250 },
        { "ttl", "|(|1|)| <a:p> 1 .", 500 },
        { "trig", "<a:g> { |[<a:p> |1|]| }", 500 },
        { "trig", "{ <a:s> <a:p> |(|1|)| }", 500 },
        { "n3", $"{Turtle}|( |1| )| .", 500 },
        { "n3", $"{Turtle}|[ :p |1| ]| .", 500 },
        { "rdf", $"{RdfXml}|<T><p>|x|</p></T>|</r:RDF>", 249 },
        { "rdf", $"{RdfXml}<T>|<p r:parseType='Resource'>||</p>|</T></r:RDF>", 498 },
        { "rdf", $"{RdfXml}|<T><p r:parseType='Collection'>||</p></T>|</r:RDF>", 249 },
        { "jsonld", """|[|{"ex:p":1}|]|""", 63 },
        { "jsonld", """|{"ex:p":|1|}|""", 31 },
        { "jsonld", """{"ex:p":|{"@list":[|1|]}|}""", 30 },
        { "jsonld", """|{"@graph":|{"ex:p":1}|}|""", 31 },
        { "jsonld", """{"ex:p":{"@type":"@json","@value":|[|1|]|}}""", 60 },
    };

    [Theory]
    [MemberData(nameof(Nestings))]
    public void Nesting_is_read_up_to_the_limit_and_refused_beyond_it(string extension, string shape, int deepest)
    {
        Assert.InRange(Read(extension, Spell(shape, deepest)), 1, int.MaxValue);
        Assert.All([deepest + 1, Deep], depth =>
            Assert.Contains("nested more than", Assert.Throws<SyntaxException>(() => Read(extension, Spell(shape, depth))).Reason));
    }

    [Theory]
    [InlineData("nt", "|<< |<a:s>| <a:p> <a:o> >>| <a:p> <a:o> .")]
    [InlineData("nq", "<a:s> <a:p> |<<( <a:s> <a:p> |<a:o>| )>>| .")]
    [InlineData("ttl", $"{Turtle}|<< :s :p |1| >>| .")]
    [InlineData("trig", "|{||}|")]
    [InlineData("n3", "|{||}| <a:p> 1 .")]
    [InlineData("n3", $"{Turtle}|[ :p ) |1| ]| .")]
    [InlineData("trix", $"{TriX}|<graph>||</graph>|</TriX>")]
    [InlineData("trix", $"{TriX}<graph><triple><id>s</id><uri>a:p</uri><plainLiteral>|<b>||</b>|</plainLiteral></triple></graph></TriX>")]
    public void What_cannot_nest_is_refused(string extension, string shape) =>
        Assert.Throws<SyntaxException>(() => Read(extension, Spell(shape, Deep)));

    /// <summary>These are flat, or no concern of the parser, but could tempt it to recurse.</summary>
    [Theory]
    [InlineData("ttl", $"{Turtle}(|1 |||) .", (2 * Long) + 1)]
    [InlineData("ttl", $"{Turtle}1|;||| .", 1)]
    [InlineData("ttl", "@base <a:/> . <|a/|b|/..|> <a:p> 1 .", 1)]
    [InlineData("n3", $"{Turtle}( |1 |||) .", (2 * Long) + 1)]
    [InlineData("n3", $"{Turtle}1 |; :p 1 ||| .", Long + 1)]
    [InlineData("n3", $"{Turtle}:o|!:p||| .", Long + 1)]
    [InlineData("rdf", $"{RdfXml}<T><p r:parseType='Literal'>|<b>||</b>|</p></T></r:RDF>", 2)]
    [InlineData("rdf", $"<!DOCTYPE r:RDF [<!ELEMENT T |(|p|)|>]>{RdfXml}<T/></r:RDF>", 1)]
    [InlineData("rdf", $"{RdfXml}<T><p r:parseType='Collection'>|<r:Description/>|||</p></T></r:RDF>", (2 * Long) + 2)]
    [InlineData("jsonld", """{"ex:p":{"@list":[|1,|1||]}}""", (2 * Long) + 3)]
    public void What_is_only_long_is_read(string extension, string shape, int statements) =>
        Assert.Equal(statements, Read(extension, Spell(shape, Long)));

    [Fact]
    public void A_long_chain_of_XML_entities_is_read_or_refused()
    {
        var entities = string.Concat(Enumerable.Range(0, Deep).Select(index => $"<!ENTITY e{index} '&e{index + 1};'>"));
        var document = $"<!DOCTYPE r:RDF [{entities}<!ENTITY e{Deep} 'x'>]>{RdfXml}<T p='&e0;'><p>&e0;</p></T></r:RDF>";
        Assert.True(Record.Exception(() => Assert.Equal(3, Read("rdf", document))) is null or SyntaxException);
    }

    private static string Spell(string shape, int depth)
    {
        var parts = shape.Split('|');
        return parts[0] + Documents.Repeat(parts[1], depth) + parts[2] + Documents.Repeat(parts[3], depth) + parts[4];
    }

    private static int Read(string extension, string document)
    {
        var reading = new Task<int>(() => RdfReader.ReadAll(Documents.Piped(document, $"deep.{extension}")).Count);
        var thread = new Thread(() => reading.RunSynchronously(TaskScheduler.Default), StackSize) { IsBackground = true };
        thread.Start();
        Assert.True(thread.Join(TimeSpan.FromMinutes(3)), "The reader hangs.");
        return reading.GetAwaiter().GetResult();
    }
}
