using System.Text.Json;
using System.Xml.Linq;
using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Terms;
using static GraphEndpoint.Tests.Formats.Writing.ListedResults;

namespace GraphEndpoint.Tests.Formats.Writing;

public class SolutionWriterTests
{
    private static QueryResult Mixed => Solutions(
        ["a", "b"],
        [new Iri("urn:x?y&z"), Literal.WithLanguage("say \"hé\",\n<now>", "fr")],
        [null, Literal.Of(7)],
        [new BlankNode("b1"), null]);

    [Fact]
    public void Json_leaves_out_unbound_variables() => Assert.Equal(
        """
        {"head":{"vars":["a","b"]},"results":{"bindings":[
        {"a":{"type":"uri","value":"urn:x?y&z"},"b":{"type":"literal","value":"say \"hé\",\n<now>","xml:lang":"fr"}},
        {"b":{"type":"literal","value":"7","datatype":"http://www.w3.org/2001/XMLSchema#integer"}},
        {"a":{"type":"bnode","value":"b1"}}
        ]}}

        """,
        Write(Mixed, ResultFormat.Json));

    [Fact]
    public void Xml_has_an_element_for_each_kind_of_term() => Assert.Equal(
        """
        <?xml version="1.0" encoding="utf-8"?>
        <sparql xmlns="http://www.w3.org/2005/sparql-results#">
        <head><variable name="a"/><variable name="b"/></head>
        <results>
        <result><binding name="a"><uri>urn:x?y&amp;z</uri></binding><binding name="b"><literal xml:lang="fr">say "hé",
        &lt;now&gt;</literal></binding></result>
        <result><binding name="b"><literal datatype="http://www.w3.org/2001/XMLSchema#integer">7</literal></binding></result>
        <result><binding name="a"><bnode>b1</bnode></binding></result>
        </results>
        </sparql>

        """,
        Write(Mixed, ResultFormat.Xml));

    [Fact]
    public void Csv_quotes_only_where_it_must() => Assert.Equal(
        "a,b\r\nurn:x?y&z,\"say \"\"hé\"\",\n<now>\"\r\n,7\r\n_:b1,\r\n", Write(Mixed, ResultFormat.Csv));

    [Fact]
    public void Tsv_keeps_whole_terms() => Assert.Equal(
        "?a\t?b\n<urn:x?y&z>\t\"say \\\"hé\\\",\\n<now>\"@fr\n\t7\n_:b1\t\n", Write(Mixed, ResultFormat.Tsv));

    [Theory]
    [InlineData("json", true, "{\"head\":{},\"boolean\":true}\n")]
    [InlineData("xml", false, "<head/>\n<boolean>false</boolean>\n</sparql>\n")]
    [InlineData("csv", true, "true\r\n")]
    [InlineData("tsv", false, "false\n")]
    public void Ask_has_a_form_in_each(string format, bool answer, string ending) =>
        Assert.EndsWith(ending, Write(Boolean(answer), ResultFormats.FromName(format)!.Value), StringComparison.Ordinal);

    [Theory]
    [InlineData("+01", "integer", true)]
    [InlineData("-.5", "decimal", true)]
    [InlineData("1.5E-3", "double", true)]
    [InlineData("false", "boolean", true)]
    [InlineData("1", "decimal", false)]
    [InlineData("1.", "decimal", false)]
    [InlineData("1.5", "double", false)]
    [InlineData("1e", "double", false)]
    [InlineData("1e3", "float", false)]
    [InlineData("1", "boolean", false)]
    [InlineData("", "integer", false)]
    [InlineData("x", "", false)]
    public void A_value_is_bare_only_if_it_reads_back_the_same(string text, string type, bool isBare)
    {
        var literal = new Literal(text, Xsd.Namespace + type);
        Assert.Equal($"?v\n{(isBare ? text : literal)}\n", Write(Solutions(["v"], [[literal]]), ResultFormat.Tsv));
    }

    [Fact]
    public void A_solution_without_variables_differs_from_no_solution()
    {
        Assert.Equal("\n\n", Write(Solutions([], [[]]), ResultFormat.Tsv));
        Assert.Equal("\n", Write(Solutions([]), ResultFormat.Tsv));
        Assert.Single(JsonBindings(Solutions([], [[]])));
        Assert.Empty(JsonBindings(Solutions([])));
    }

    [Fact]
    public void Json_carries_every_character()
    {
        var text = string.Concat(Enumerable.Range(0, 300).Select(code => (char)code)) + "\uFFFF🪐";
        var binding = Assert.Single(JsonBindings(Solutions(["v"], [[new Literal(text)]])));
        Assert.Equal(text, binding.GetProperty("v").GetProperty("value").GetString());
    }

    [Fact]
    public void Xml_keeps_white_space_and_the_neighbours_of_forbidden_characters()
    {
        const string Text = " a\r\n\tb\r]]>\uFFFD\uFB01 ";
        Assert.Equal(Text, XDocument.Parse(Write(Solutions(["v"], [[new Literal(Text)]]), ResultFormat.Xml)).Root!.Value);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0x1B)]
    [InlineData(0xFFFE)]
    [InlineData(0xFFFF)]
    public void Xml_refuses_what_it_cannot_hold(int code)
    {
        var result = Solutions(["v"], [[new Literal($"a\uFB01{(char)code}")]]);
        var error = Assert.Throws<UnwritableResultException>(() => Write(result, ResultFormat.Xml));
        Assert.Contains($"U+{code:X4}", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Remembered_terms_stay_right_through_collisions_and_overflow()
    {
        var random = new Random(1);
        var texts = Enumerable.Range(0, 40_000).Select(_ => random.Next(6000))
            .Select(number => number + new string('x', number == 7 ? 300_000 : number % 200)).ToList();
        var written = Write(Solutions(["v"], texts.Select(text => new[] { new Literal(text) })), ResultFormat.Csv);
        Assert.Equal(["v", .. texts, ""], written.Split("\r\n"));
    }

    [Fact]
    public void A_chunk_reads_no_more_rows_than_it_needs()
    {
        var read = 0;
        var rows = Enumerable.Range(0, int.MaxValue).Select(_ => new[] { Literal.Of(++read) });
        using var writer = ResultWriter.Create(Solutions(["v"], rows), ResultFormat.Tsv);
        var lines = writer.NextChunk().Span.Count((byte)'\n');
        Assert.False(writer.IsComplete);
        Assert.InRange(read, lines - 1, lines + 7);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(9000)]
    [InlineData(100_000)]
    public void Chunks_fill_the_room_that_is_lent_or_leave_it_whole(int size)
    {
        var rows = Enumerable.Range(0, 20_000).Select(row => new[] { new Literal(new string('x', row == 9999 ? 200_000 : row % 90)) });
        var memory = new byte[size + 200];
        var room = memory.AsMemory(100, size);
        using var writer = ResultWriter.Create(Solutions(["v"], rows), ResultFormat.Json);
        using var written = new MemoryStream();
        while (!writer.IsComplete)
        {
            var chunk = writer.NextChunk(room).Span;
            Assert.True(!room.Span.Overlaps(chunk, out var offset) || offset == 0);
            written.Write(chunk);
        }

        Assert.Equal(Write(Solutions(["v"], rows), ResultFormat.Json), System.Text.Encoding.UTF8.GetString(written.ToArray()));
        Assert.Equal(new byte[200], memory[..100].Concat(memory[^100..]));
    }

    [Fact]
    public void Any_character_reads_back_from_any_place_in_a_text()
    {
        var texts = (from length in Enumerable.Range(0, 36)
                     from place in Enumerable.Range(0, length + 1)
                     from character in Enumerable.Range(0, 128).Concat([0xA2, 0xDC, 0x20AC])
                     select new string('a', length).Insert(place, char.ConvertFromUtf32(character))).ToList();
        var bindings = JsonBindings(Solutions(["v"], texts.Select(text => new[] { new Literal(text) })));
        Assert.Equal(texts, bindings.Select(binding => binding.GetProperty("v").GetProperty("value").GetString()));
    }

    [Fact]
    public void Formats_are_listed_in_the_order_of_their_enum() =>
        Assert.Equal(Enum.GetValues<ResultFormat>(), ResultFormats.All.Select(info => info.Format));

    private static List<JsonElement> JsonBindings(QueryResult result) =>
        [.. JsonElement.Parse(Write(result, ResultFormat.Json)).GetProperty("results").GetProperty("bindings").EnumerateArray()];
}
