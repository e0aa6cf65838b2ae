using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using static GraphEndpoint.Tests.Verification.ReferenceQueries;

namespace GraphEndpoint.Tests.Functions;

public class AggregateTests
{
    [Theory]
    [InlineData("COUNT(?x)", "1 1 UNDEF", "2")]
    [InlineData("COUNT(*)", "1 1 UNDEF", "3")]
    [InlineData("COUNT(DISTINCT ?x)", "1 1 01 UNDEF", "2")]
    [InlineData("COUNT(DISTINCT *)", "1 1 UNDEF", "2")]
    [InlineData("SUM(?x)", "", "0")]
    [InlineData("SUM(?x)", "01", "1")]
    [InlineData("SUM(?x)", "1 2.50", "3.50^decimal")]
    [InlineData("SUM(?x)", "'a' 1", "-")]
    [InlineData("SUM(?x)", "1 UNDEF", "-")]
    [InlineData("AVG(?x)", "", "0")]
    [InlineData("AVG(?x)", "1 2 3", "2.0^decimal")]
    [InlineData("AVG(?x)", "1 2e0", "1.5^double")]
    [InlineData("MIN(?x)", "", "-")]
    [InlineData("MIN(?x)", "2 1.0e0 3", "1.0e0^double")]
    [InlineData("MIN(?x)", "2 UNDEF", "-")]
    [InlineData("MAX(?x)", ":a 10 UNDEF 9", "10")]
    [InlineData("SAMPLE(?x)", "UNDEF 1 UNDEF", "1")]
    [InlineData("GROUP_CONCAT(?x)", "", "''")]
    [InlineData("GROUP_CONCAT(?x; SEPARATOR='|')", "'' 'a'@en 1", "'|a|1'")]
    [InlineData("GROUP_CONCAT(?x)", "UNDEF 'a'", "-")]
    public void A_group_has_one_result(string aggregate, string values, string expected) =>
        Assert.Equal($"[{expected}]", Run($"SELECT ({aggregate} AS ?result) {{ VALUES ?x {{ {values} }} }}", []));

    [Fact]
    public void Groups_are_kept_apart_in_any_order()
    {
        var sum = Accumulator.Create(new(new(0, "sum"), AggregateFunction.Sum, []));
        sum.Add(70, Value.Of(1));
        sum.Add(0, Value.Error);
        sum.Add(70, Value.Of(2));
        Assert.Equal(
            [null, Literal.Of(0), Literal.Of(3), Literal.Of(0)],
            new[] { 0, 1, 70, 999 }.Select(each => sum.Result(each).ToTerm()));
    }
}
