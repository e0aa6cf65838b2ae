using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Terms;
using static GraphEndpoint.Tests.Formats.Writing.ListedResults;

namespace GraphEndpoint.Tests.Formats.Writing;

public class SpreadsheetTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-5", "'-5")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("  =1", "'  =1")]
    [InlineData("\tx", "\"'\tx\"")]
    [InlineData("\r=1", "\"'\r'=1\"")]
    [InlineData("a;=1;b", "\"a;'=1;b\"")]
    [InlineData("a;\"=1", "\"a;'\"\"=1\"")]
    [InlineData("a,=1", "\"a,=1\"")]
    [InlineData("a-b = é", "a-b = é")]
    [InlineData("", "")]
    public void No_text_starts_a_formula(string text, string field) =>
        Assert.Equal($"\uFEFF{field}\r\n{field}\r\n", Write(Solutions([text], [new Literal(text)]), ResultFormat.Spreadsheet));

    [Theory]
    [InlineData("-5", "integer", "-5")]
    [InlineData("+5", "int", "+5")]
    [InlineData("-.5", "decimal", "-.5")]
    [InlineData("-1.5e-3", "double", "-1.5e-3")]
    [InlineData("-INF", "double", "'-INF")]
    [InlineData("-1+A1", "integer", "'-1+A1")]
    [InlineData("-0044-03-15", "date", "'-0044-03-15")]
    public void Only_real_numbers_keep_their_sign_in_front(string text, string type, string field)
    {
        var literal = new Literal(text, "http://www.w3.org/2001/XMLSchema#" + type);
        Assert.Equal($"\uFEFFv\r\n{field}\r\n", Write(Solutions(["v"], [literal]), ResultFormat.Spreadsheet));
    }

    [Fact]
    public void The_standard_csv_stays_exact() =>
        Assert.Equal("v\r\n=1+1\r\n", Write(Solutions(["v"], [new Literal("=1+1")]), ResultFormat.Csv));
}
