using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Languages.Sql;

public class SqlErrorTests(SqlData data) : IClassFixture<SqlData>
{
    [Theory]
    [InlineData("SELECT * FROM Grap1.LABEL", "1:15: there is no graph 'Grap1'; did you mean 'Graph1'?")]
    [InlineData("SELECT * FROM G1.LABL", "1:18: there is no relation 'LABL'; did you mean 'LABEL'?")]
    [InlineData("SELECT Lable.V\nFROM G1.LABEL AS Label", "1:8: there is no alias 'Lable'; did you mean 'Label'?")]
    [InlineData("SELECT * FROM G1.LABEL L\nWHERE L.V1 = 2", "2:9: LABEL has no attribute 'V1'; did you mean 'V'?")]
    [InlineData("SELECT labl FROM G1.LABEL", "1:8: there is no attribute 'labl'; did you mean 'LABEL'?")]
    [InlineData("SELECT LENGHT('a')", "1:8: there is no function 'LENGHT'; did you mean 'LENGTH'?")]
    [InlineData("SELECT * FROM Twice.LABEL", "1:15: 'Twice' could be the graph TWICE or twice")]
    [InlineData("SELECT * FROM G1", "1:15: 'G1' is a graph; add a dot")]
    [InlineData("SELECT * FROM CHILD", "1:15: only a graph of vertices")]
    [InlineData("SELECT V FROM G1.LABEL a, G1.LABEL b", "1:8: 'V' is ambiguous: it could be a.V or b.V")]
    [InlineData("SELECT * FROM G1.LABEL a, G1.LABEL A", "1:36: the alias 'A' is used twice")]
    [InlineData("SELECT V1, V2 FROM G1.ADJACENCY R GROUP BY V1", "1:12: R.V2 is neither listed in GROUP BY")]
    [InlineData("SELECT 1 FROM LABEL WHERE COUNT(*) > 1", "1:27: COUNT is allowed only in SELECT")]
    [InlineData("SELECT SUM(*) FROM LABEL", "1:12: * is allowed only")]
    [InlineData("SELECT LOWER('a', 'b')", "1:8: LOWER takes 1 argument, not 2")]
    [InlineData("SELECT 1 ORDER BY 2", "1:19: there is no column 2")]
    [InlineData("SELECT 1 UNION SELECT 1, 2", "1:23: the sides of UNION differ")]
    [InlineData("SELECT 1 IN (SELECT * FROM LABEL)", "1:21: IN needs a subquery with one column")]
    [InlineData("SELECT V, FROM LABEL", "1:11: expected an expression, found 'FROM'")]
    [InlineData("SELECT V FROM LABEL WHERE", "1:26: expected an expression, but the query ends here")]
    [InlineData("SELECT V FROM WHERE", "1:15: expected a relation")]
    [InlineData("SELECT (1 + 2", "1:14: expected ')'")]
    [InlineData("SELECT 'a", "1:8: this string has no closing '")]
    [InlineData("SELECT ?x {}", "1:8: '?' has no meaning in SQL; is this SPARQL?")]
    [InlineData("SELECT * FROM LABEL a RIGHT JOIN LABEL b", "1:23: RIGHT JOIN is not supported")]
    [InlineData("SELECT * FROM LABEL a JOIN LABEL b USING (V)", "1:36: USING is not supported")]
    [InlineData("SELECT * FROM (SELECT 1)", "1:15: a subquery is supported only after EXISTS or IN")]
    [InlineData("SELECT (SELECT 1)", "1:9: a subquery is supported only after EXISTS or IN")]
    [InlineData("SELECT COUNT(*) OVER () FROM LABEL", "1:17: window functions (OVER) are not supported")]
    [InlineData("DELETE FROM LABEL", "1:1: DELETE is not supported")]
    public void The_error_starts_with(string query, string expected) =>
        Assert.StartsWith($"query:{expected}", ErrorOf(query), StringComparison.Ordinal);

    [Theory]
    [InlineData("(", ")", 100_000, "nested more than 128 deep")]
    [InlineData("CASE WHEN 1 THEN ", " END", 100_000, "nested more than 128 deep")]
    [InlineData("NOT ", "", 20_000, "operations")]
    [InlineData("", " + 1", 20_000, "operations")]
    [InlineData("(", " BETWEEN 1 AND 2)", 100, "too complex")]
    [InlineData("CASE ", " WHEN NULL THEN 1 WHEN NULL THEN 2 END", 100, "too complex")]
    public void Depth_and_size_are_bounded(string before, string after, int times, string expected) => Assert.Contains(
        expected, ErrorOf($"SELECT {Repeated(before, times)}1{Repeated(after, times)}"), StringComparison.Ordinal);

    [Fact]
    public void What_is_within_the_bounds_is_answered()
    {
        Assert.Equal("1", data.Rows($"SELECT {Repeated("(", 128)}1{Repeated(")", 128)}"));
        Assert.Equal("1", data.Rows($"SELECT 1{Repeated(" WHERE EXISTS (SELECT 1", 100)}{Repeated(")", 100)}"));
        Assert.Equal("6", data.Rows($"SELECT COUNT(*) FROM G1.LABEL WHERE V IN ({string.Join(',', Enumerable.Range(0, 5000))})"));
    }

    private static string Repeated(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private string ErrorOf(string query) => Assert.Throws<SyntaxException>(() => data.Rows(query)).Message;
}
