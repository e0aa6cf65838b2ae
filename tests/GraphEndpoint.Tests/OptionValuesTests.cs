using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests;

public class OptionValuesTests
{
    [Theory]
    [InlineData("500ms", 0.5)]
    [InlineData("30s", 30.0)]
    [InlineData("2.5", 2.5)]
    [InlineData("5m", 300.0)]
    [InlineData("1H", 3600.0)]
    [InlineData("99999999999999999999h", 40.0 * 24 * 3600)]
    [InlineData("0", null)]
    public void Timeouts_have_units(string text, double? seconds) =>
        Assert.Equal(seconds, OptionValues.ParseTimeout(text)?.TotalSeconds);

    [Theory]
    [InlineData("100", 100)]
    [InlineData("64kb", 65_536)]
    [InlineData("1.5 GiB", 1_610_612_736)]
    public void Sizes_count_in_powers_of_1024(string text, long bytes) => Assert.Equal(bytes, OptionValues.ParseSize(text));

    [Theory]
    [InlineData("")]
    [InlineData("-1")]
    [InlineData("1.2.3")]
    [InlineData("NaN")]
    [InlineData("3 weeks")]
    public void Other_text_is_neither(string text)
    {
        Assert.Throws<GraphEndpointException>(() => OptionValues.ParseTimeout(text));
        Assert.Throws<GraphEndpointException>(() => OptionValues.ParseSize(text));
    }

    [Fact]
    public void A_bare_name_stands_for_a_urn()
    {
        Assert.Equal(new Iri("urn:graph:moons"), OptionValues.ParseGraph("moons"));
        Assert.Equal(new Iri("http://example.org/g"), OptionValues.ParseGraph("http://example.org/g"));
        Assert.Throws<GraphEndpointException>(() => OptionValues.ParseGraph("<http://example.org/g>"));
    }
}
