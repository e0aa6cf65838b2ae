using GraphEndpoint.Formats;
using GraphEndpoint.Languages;
using GraphEndpoint.Tests.Languages.Sql.Sqlite;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Languages.Sql;

/// <summary>Where we once differed from SQLite. The vertices are 0 a, 1 b, 2 "1" and 3 c.</summary>
public class FoundBesideSqliteTests
{
    [Theory]
    [InlineData("SELECT V FROM g.LABEL WHERE COALESCE(V, 'none') = V ORDER BY V", "0 1 2 3")]
    [InlineData("SELECT V FROM g.LABEL WHERE V IN (SELECT V2 FROM g.CHILD UNION SELECT 'none') ORDER BY V", "1 2 3")]
    [InlineData("SELECT MAX(CASE WHEN V > 9 THEN 'far' ELSE V END) = MAX(V) FROM g.LABEL", "1")]
    [InlineData("SELECT COALESCE(V, 'none') = '1' FROM g.LABEL WHERE V = 1", "0")]
    [InlineData("SELECT COALESCE(LABEL, 0) > 5 FROM g.LABEL WHERE V = 0", "1")]
    public void A_value_that_mixes_numbers_and_text_compares_as_what_it_is_in_each_row(string query, string expected) =>
        Assert.Equal(expected, Answer(query));

    [Theory]
    [InlineData("SELECT NULLIF(V, 1) FROM g.LABEL ORDER BY V", "0 NULL 2 3")]
    [InlineData("SELECT NULLIF(LABEL, NULL) FROM g.LABEL WHERE V = 0", "'a'")]
    [InlineData("SELECT NULLIF(LABEL, 1) FROM g.LABEL WHERE V = 2", "'1'")]
    public void NULLIF_drops_only_an_equal_value_and_converts_nothing(string query, string expected) =>
        Assert.Equal(expected, Answer(query));

    [Theory]
    [InlineData("SELECT V / 2 FROM g.LABEL GROUP BY V / 2 HAVING V / 2 NOT IN (SELECT V2 FROM g.CHILD)", "0")]
    [InlineData(
        "SELECT C.V1 FROM g.LABEL L LEFT JOIN g.CHILD C ON C.V1 = L.V GROUP BY C.V1 " +
        "HAVING EXISTS (SELECT 1 FROM g.PARENT P WHERE P.V1 = C.V1)",
        "1")]
    public void A_subquery_can_read_a_key_that_is_computed_or_comes_from_a_left_join(string query, string expected) =>
        Assert.Equal(expected, Answer(query));

    private static string Answer(string query)
    {
        using var folder = new ScratchFolder();
        using var database = GraphDatabase.CreateTemporary();
        database.Load([RdfSource.FromFile(folder.Write("g.xml", "<a><b>1</b><c/></a>"))]);
        using var result = database.Query(query, new() { Language = QueryLanguage.Sql });
        return string.Join(' ', result.ReadTerms().Select(row => Spelling.OfTerm(row.Single())));
    }
}
