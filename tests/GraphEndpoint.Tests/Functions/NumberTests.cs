using static GraphEndpoint.Tests.Verification.ReferenceQueries;

namespace GraphEndpoint.Tests.Functions;

public class NumberTests
{
    [Theory]
    [InlineData("1.0 + 2", "3.0^decimal")]
    [InlineData("0.1 + 0.2", "0.3^decimal")]
    [InlineData("1.50 * 2.0", "3.000^decimal")]
    [InlineData("0.05 - 0.1", "-0.05^decimal")]
    [InlineData("6 / 3", "2.0^decimal")]
    [InlineData("0 / 3", "0.0^decimal")]
    [InlineData("-200 / 3", "-66.666666666666666667^decimal")]
    [InlineData("1 / 30000", "0.0000333333333333333333^decimal")]
    [InlineData("1 / 0", "-")]
    [InlineData("9223372036854775807 + 1", "9223372036854775808")]
    [InlineData("100000000000000000000 * 100000000000000000000 - 1", "9999999999999999999999999999999999999999")]
    [InlineData("'127'^^xsd:byte + '+01'^^xsd:int", "128")]
    [InlineData("'128'^^xsd:byte + 1", "-")]
    [InlineData("'1' + 1", "-")]
    [InlineData("-(0.0)", "0.0^decimal")]
    [InlineData("ABS(-1.50)", "1.50^decimal")]
    [InlineData("CEIL(-1.6)", "-1^decimal")]
    [InlineData("FLOOR(-1.2)", "-2^decimal")]
    [InlineData("ROUND(-2.5)", "-2^decimal")]
    [InlineData("ROUND(2.5)", "3^decimal")]
    public void Integers_and_decimals_are_exact(string expression, string expected) =>
        Assert.Equal(expected, Compute(expression));

    [Theory]
    [InlineData("3e0 + 3", "6^double")]
    [InlineData("1e3 * 1e4", "1.0E7^double")]
    [InlineData("+(999999.5e0)", "999999.5^double")]
    [InlineData("+(1e-6)", "0.000001^double")]
    [InlineData("+(-1.25e-7)", "-1.25E-7^double")]
    [InlineData("0.1e0 + 0.2", "0.30000000000000004^double")]
    [InlineData("'0.1'^^xsd:float + 0.1", "0.2^float")]
    [InlineData("'0.1'^^xsd:float + 0e0", "0.10000000149011612^double")]
    [InlineData("-1 / 0e0", "-INF^double")]
    [InlineData("0 / 0e0", "NaN^double")]
    [InlineData("ROUND(0.49999999999999994e0)", "0^double")]
    [InlineData("ROUND(-0.2e0)", "-0^double")]
    [InlineData("isNumeric('Infinity'^^xsd:double)", "false")]
    [InlineData("RAND() < 1", "true")]
    public void Floats_and_doubles_are_promoted_and_spelt_as_in_XPath(string expression, string expected) =>
        Assert.Equal(expected, Compute(expression));

    [Theory]
    [InlineData("xsd:integer(' +07 ')", "7")]
    [InlineData("xsd:integer('1.5')", "-")]
    [InlineData("xsd:integer(-7.9e0)", "-7")]
    [InlineData("xsd:integer(1e20)", "100000000000000000000")]
    [InlineData("xsd:integer('INF'^^xsd:double)", "-")]
    [InlineData("xsd:integer(true)", "1")]
    [InlineData("xsd:integer('1'@en)", "-")]
    [InlineData("xsd:integer(1, 2)", "-")]
    [InlineData("xsd:byte(12.9)", "12^byte")]
    [InlineData("xsd:unsignedByte(256)", "-")]
    [InlineData("xsd:decimal('+33.3300')", "33.33^decimal")]
    [InlineData("xsd:decimal('1e0')", "-")]
    [InlineData("xsd:decimal(1e-7)", "0.0000001^decimal")]
    [InlineData("xsd:float(16777217)", "1.6777216E7^float")]
    [InlineData("xsd:double('-10.2E3')", "-10200^double")]
    [InlineData("xsd:boolean('0')", "false")]
    [InlineData("xsd:boolean('yes')", "-")]
    [InlineData("xsd:boolean('NaN'^^xsd:double)", "false")]
    [InlineData("xsd:string(1.0)", "'1'")]
    [InlineData("xsd:string('0'^^xsd:boolean)", "'false'")]
    [InlineData("xsd:string(:a)", "'http://example.org/a'")]
    [InlineData("xsd:string(BNODE())", "-")]
    [InlineData("xsd:string('2024-01-01T01:02:03.500+00:00'^^xsd:dateTime)", "'2024-01-01T01:02:03.5Z'")]
    [InlineData("xsd:date('2024-01-01T23:30:00-05:00'^^xsd:dateTime)", "2024-01-01-05:00^date")]
    [InlineData("xsd:dateTime('2024-01-01'^^xsd:date)", "2024-01-01T00:00:00^dateTime")]
    [InlineData("xsd:dateTime('2023-12-31T24:00:00Z')", "2024-01-01T00:00:00Z^dateTime")]
    [InlineData("xsd:dateTime(1)", "-")]
    [InlineData(":unknown(1)", "-")]
    public void Casts_follow_XPath(string expression, string expected) =>
        Assert.Equal(expected, Compute(expression));

    [Fact]
    public void A_number_that_grows_too_long_is_an_error()
    {
        var large = "1" + new string('0', 600);
        Assert.Equal("-", Compute($"{large} * {large}"));
        Assert.Equal("1.0^decimal", Compute($"{large} / {large}"));
        Assert.Equal("-", Compute($"!{large}{large}"));
    }
}
