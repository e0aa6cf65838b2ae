using System.Text;
using GraphEndpoint.Formats.Reading;
using static GraphEndpoint.Tests.Formats.Reading.Documents;

namespace GraphEndpoint.Tests.Formats.Reading;

public class LineParserTests
{
    [Theory]
    [InlineData("<a:s><a:p><a:o>.", "<a:s> <a:p> <a:o> .")]
    [InlineData("\t<a:s> <a:p> \"x\"@EN-gb . # comment", "<a:s> <a:p> \"x\"@en-gb .")]
    [InlineData("<a:s> <a:p> \"\"^^<http://www.w3.org/2001/XMLSchema#string> .", "<a:s> <a:p> \"\" .")]
    [InlineData(@"<a:\u00E9> <a:p> ""\U0001F600\u0041\n""^^<a:t> .", @"<a:é> <a:p> ""😀A\n""^^<a:t> .")]
    [InlineData("_:a.b <a:p> _:c.", "_:b0_a.b <a:p> _:b0_c .")]
    [InlineData("<a:s> <a:p> <a:o> _:g .\n", "<a:s> <a:p> <a:o> _:b0_g .")]
    public void Reads_a_line(string line, string expected) => Assert.Equal([expected], Read(line, "nq"));

    [Theory]
    [InlineData("<a:s> <a:p> <a:o> <a:g> .", "1:19: expected '.', found '<'")]
    [InlineData("<a:s> <a:p> .\n", "1:13: expected an IRI, blank node or literal as the object, found '.'")]
    [InlineData("<a:é😀> <a:p> \"é\" ;", "1:18: expected '.', found ';'")]
    [InlineData("\r\n\r#\n<a:s> <a:p>\n<a:o> .", "4:12: expected an IRI, blank node or literal as the object, found the end")]
    [InlineData("<a:s> <a:p> <a:o> . <a:s> <a:p> <a:o> .", "1:21: expected the end of the line")]
    [InlineData("<s> <a:p> <a:o> .\n", "1:1: this IRI is relative")]
    [InlineData("<a:s> <a:p> \"x\n\" .", "1:13: this string is not closed")]
    [InlineData(@"<a:s> <a:p> ""\uD83D\uDE00"" .", "1:14: U+D83D is a surrogate")]
    [InlineData(@"<a:s> <a:p> ""\UFFFFFFFF"" .", "1:14: U+FFFFFFFF is beyond Unicode")]
    [InlineData(@"<a:\u0020> <a:p> <a:o> .", "1:4: an IRI cannot contain U+0020")]
    public void Says_where_a_line_is_wrong(string text, string expected) => Assert.StartsWith(expected, ErrorOf(text, "nt"));

    [Fact]
    public void The_vector_search_stops_at_the_same_bytes_as_the_plain_one()
    {
        foreach (var index in new[] { 0, 31, 32, 63, 64, 99 })
        {
            for (var value = 0; value < 256; value++)
            {
                var text = Encoding.ASCII.GetBytes(new string('a', 100));
                text[index] = (byte)value;
                Assert.Equal(text.AsSpan().IndexOfAny(IriCharacters.Stops), IriCharacters.IndexOfStop(text));
            }
        }
    }
}
