using System.Globalization;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Terms;

public class InlineValuesTests
{
    [Theory]
    [InlineData("true", Xsd.Boolean, 0x8000_0000_0000_0001)]
    [InlineData("-1", Xsd.Integer, 0x97FF_FFFF_FFFF_FFFF)]
    [InlineData("0.0000001", Xsd.Decimal, 0xA800_0000_0000_000F)]
    [InlineData("1970-01-01Z", Xsd.Date, 0xB800_0000_0000_0001)]
    [InlineData("1970-01-01T00:15:00.001+00:15", Xsd.DateTime, 0xC800_0000_0000_03BB)]
    public void The_layout_is_that_of_the_storage_format(string text, string datatype, ulong bits) =>
        Assert.Equal(bits, RoundTrip(text, datatype).Bits);

    [Theory]
    [InlineData(Xsd.Boolean, "false true")]
    [InlineData(Xsd.Integer, "-576460752303423488 -1 0 9 10 576460752303423487")]
    [InlineData(Xsd.Decimal, "-7205759403.7927936 -0.5 0 0.0 1.5 1.50 2 2.0 7205759403.7927935")]
    [InlineData(Xsd.Date, "-30000-01-01 -0001-12-31 0000-02-29 2024-02-29+14:00 2024-02-29 2024-02-29Z 2024-02-29+00:00")]
    [InlineData(Xsd.DateTime, "1969-12-31T23:59:59.999 1970-01-01T05:45:00+05:45 1970-01-01T00:00:00.0 30000-01-01T00:00:00Z")]
    public void Ids_ascend_with_the_values(string datatype, string texts)
    {
        var ids = texts.Split(' ').Select(text => RoundTrip(text, datatype)).ToList();
        Assert.Equal(ids.Distinct().Order(), ids);
    }

    [Theory]
    [InlineData(Xsd.Boolean, "1|0|True|")]
    [InlineData(Xsd.Integer, "01|+1|-0|1.0| 1|1 |-||576460752303423488|-576460752303423489|99999999999999999999")]
    [InlineData(Xsd.Decimal, ".5|1.|-0.0|00.5|1.2.3|0.12345678|7205759404|1e3|.")]
    [InlineData(Xsd.Date, "2023-02-29|2024-1-01|2024-01-01-00:00|-0000-01-01|02024-01-01|2024-01-01+00:07|2024-01-01+14:15")]
    [InlineData(Xsd.DateTime, "2024-01-01T24:00:00|2024-01-01T00:00:00.|2024-01-01T00:00:00.1234|99999-01-01T00:00:00")]
    [InlineData(Xsd.Namespace + "int", "1")]
    [InlineData(Xsd.String, "1")]
    [InlineData("urn:integer", "1")]
    public void What_would_not_come_back_is_not_inline(string datatype, string texts) => Assert.All(
        texts.Split('|'), text => Assert.False(InlineValues.TryEncode(new(TermKey.Encode(new Literal(text, datatype))), out _)));

    [Fact]
    public void Random_decimals_come_back_and_sort_by_value()
    {
        var random = new Random(1);
        var numbers = Enumerable.Range(0, 2000)
            .Select(_ => new decimal(random.Next(1, 1 << random.Next(1, 31)), 0, 0, random.Next(2) == 0, (byte)random.Next(8)))
            .ToList();
        Assert.Equal(
            numbers.Order(), numbers.OrderBy(each => RoundTrip(each.ToString(CultureInfo.InvariantCulture), Xsd.Decimal)));
    }

    [Fact]
    public void Random_times_come_back_and_sort_by_instant()
    {
        var random = new Random(2);
        var times = Enumerable.Range(0, 2000)
            .Select(_ => DateTimeOffset.FromUnixTimeMilliseconds(random.NextInt64(-62_000_000_000_000, 250_000_000_000_000)))
            .Select(time => time.ToOffset(TimeSpan.FromMinutes(15 * random.Next(-56, 57))));
        Assert.All(times, time =>
        {
            var id = RoundTrip(time.ToString("yyyy-MM-ddTHH:mm:ss.fffzzz", CultureInfo.InvariantCulture), Xsd.DateTime);
            Assert.Equal(time.ToUnixTimeMilliseconds(), (long)(id.Payload >> 9) - (1L << 50));
        });
    }

    private static TermId RoundTrip(string text, string datatype)
    {
        var key = TermKey.Encode(new Literal(text, datatype));
        Assert.True(InlineValues.TryEncode(new(key), out var id), text);
        var written = new byte[InlineValues.MaxKeyLength];
        Assert.Equal(key, written[..InlineValues.WriteKey(id, written)]);
        return id;
    }
}
