using GraphEndpoint.Explaining;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Tests.Languages.Sql;

public class SqlAnswerTests(SqlData data) : IClassFixture<SqlData>
{
    private const string Edges = "FROM Graph1.ADJACENCY AS R";
    private const string Labelled = Edges + ", Graph1.LABEL AS Label WHERE R.V2 = Label.V";
    private const string Leaves = "FROM Graph1.LABEL L LEFT JOIN Graph1.ADJACENCY A ON A.V1 = L.V";

    [Theory]
    [InlineData("SELECT * " + Edges, "0 1|0 2|0 3|1 4|3 5")]
    [InlineData("SELECT R.V2 " + Edges, "1|2|3|4|5")]
    [InlineData("SELECT R.V2, Label.LABEL " + Labelled, "1 'Klaus'|2 'Anna'|3 'Otto'|4 'Otto'|5 'Gabi'")]
    [InlineData("SELECT R.V2, Label.LABEL " + Labelled + " AND Label.LABEL = \"Hans\"", "")]
    [InlineData("SELECT R.V2, Label.LABEL AS Vorname " + Labelled + " AND Label.LABEL = \"Hans\"", "")]
    [InlineData("SELECT R.V2, Label.LABEL AS Vorname " + Labelled + " AND Label.V = 14", "")]
    [InlineData("SELECT R.V2, Label.LABEL AS Vorname " + Labelled + " AND Label.LABEL = \"Otto\"", "3 'Otto'|4 'Otto'")]
    [InlineData("SELECT * FROM Graph1.REACHABILITY AS R", "0 1|0 2|0 3|0 4|0 5|1 4|3 5")]
    [InlineData("SELECT Left.V1 AS Order FROM Graph1.ADJACENCY AS Left WHERE Left.V2 = 4", "1")]
    [InlineData("select /* any case */ text.* from graph1.label text where v == '2'; -- done", "2 'Anna'")]
    [InlineData("SELECT a.LABEL, b.LABEL FROM twice.LABEL a CROSS JOIN `TWICE`.LABEL b", "'lower' 'upper'")]
    [InlineData("SELECT V FROM <urn:graph:G1>.LABEL WHERE V = 1 AND V = 2", "")]
    [InlineData("SELECT COUNT(*) FROM Graph1.SELF", "6")]
    [InlineData("SELECT * FROM Graph1.DESCENDANT_OR_SELF WHERE V2 = 77", "")]
    [InlineData("SELECT b.LABEL FROM Graph1.LABEL a JOIN G1.LABEL b ON a.V = b.V WHERE a.LABEL = 'Otto'", "'Bern'|'Frankfurt'")]
    [InlineData("SELECT a.V, b.V FROM in-2.v1.0.LABEL a, G1.LABEL b WHERE a.LABEL = b.V", "2 1")]
    [InlineData("SELECT V FROM in-2.v1.0.LABEL WHERE LABEL = 10", "1")]
    [InlineData("SELECT V FROM in-2.v1.0.LABEL WHERE CAST(LABEL AS INTEGER) > 9", "1|4")]
    [InlineData("SELECT V FROM in-2.v1.0.LABEL WHERE LABEL LIKE '_0!%' ESCAPE '!'", "4")]
    [InlineData("SELECT V FROM G1.LABEL WHERE LABEL NOT LIKE '%r%' OR LABEL LIKE 'b%'", "0")]
    [InlineData("SELECT V FROM in-2.v1.0.LABEL WHERE '50.5' LIKE LABEL", "4")]
    [InlineData("SELECT L.V, A.V1 " + Leaves + " WHERE L.V BETWEEN 1 AND 2", "1 1|2 NULL")]
    [InlineData("SELECT L.V, A.V2 " + Leaves + " AND A.V2 = 4 AND L.V < 9 WHERE L.V IN (0, 1)", "0 NULL|1 4")]
    [InlineData("SELECT L.V, M.LABEL " + Leaves + " JOIN Graph1.LABEL M ON M.V = A.V2 WHERE L.V > 0", "1 'Otto'|3 'Gabi'")]
    [InlineData("SELECT A.V1, A.V1 IS NULL, COUNT(*) " + Leaves + " GROUP BY A.V1", "0 0 3|1 0 1|3 0 1|NULL 1 3")]
    [InlineData("SELECT MIN(V2), AVG(V2), GROUP_CONCAT(DISTINCT V1 * 0, '--') " + Leaves, "1 3.0 '0'")]
    [InlineData("SELECT COUNT(*), SUM(V), MIN(V), AVG(V), GROUP_CONCAT(LABEL) FROM G1.LABEL WHERE V > 9", "0 NULL NULL NULL NULL")]
    [InlineData("SELECT COUNT(*) FROM G1.LABEL WHERE LABEL = 'Rom' GROUP BY LABEL", "")]
    [InlineData("SELECT V % 2 AS odd, SUM(V) FROM G1.LABEL GROUP BY odd", "0 6|1 9")]
    [InlineData("SELECT V FROM G1.LABEL WHERE V NOT IN (1, NULL)", "")]
    [InlineData("SELECT V FROM Graph1.LABEL WHERE V NOT IN (SELECT V2 " + Edges + ")", "0")]
    [InlineData("SELECT V FROM Graph1.LABEL WHERE V NOT IN (SELECT A.V2 " + Leaves + ")", "")]
    [InlineData("SELECT V FROM G1.LABEL WHERE V IN (SELECT V2 FROM G1.ADJACENCY ORDER BY 1 DESC LIMIT 3)", "4|5")]
    [InlineData("SELECT V FROM G1.LABEL WHERE EXISTS (SELECT 1 FROM G1.ADJACENCY WHERE V2 = V HAVING COUNT(*) = V)", "1|2")]
    [InlineData("SELECT V1 " + Edges + " UNION SELECT 7 UNION ALL SELECT 7", "0|1|3|7|7")]
    [InlineData("SELECT V FROM LABEL WHERE LABEL = 'Paris'", ":paris|:texas")]
    [InlineData("SELECT O FROM DEFAULT.TRIPLES WHERE P = 'http://example.org/in' AND S LIKE '%/paris'", ":france")]
    [InlineData("SELECT P FROM TRIPLES WHERE O IN ('75', '1844-01-01', '105')", ":code|:since|:size")]
    [InlineData("SELECT S FROM TRIPLES WHERE O = 105", ":paris|:texas")]
    [InlineData("SELECT a.S FROM TRIPLES a, TRIPLES b WHERE a.O = b.O AND a.S <> b.S", "")]
    [InlineData("SELECT COUNT(*) FROM TRIPLES WHERE O <> 'Paris' AND LOWER(P) <> 'x'", "8")]
    [InlineData("SELECT a.S FROM TRIPLES a, TRIPLES b WHERE a.P = b.O AND b.O = 'Parigi'", "")]
    [InlineData("SELECT V1 FROM REACHABILITY WHERE V2 = <http://example.org/europe>", ":france|:paris")]
    [InlineData("SELECT COUNT(*) FROM G1.TRIPLES T, G1.LABEL L WHERE T.S = L.V AND L.LABEL = 'Frankfurt'", "3")]
    [InlineData("SELECT b.V, c.V FROM G1.LABEL a, G1.LABEL b, G1.LABEL c WHERE b.V = 4 / a.V AND c.V = b.V + 3", "0 3|1 4|1 4|2 5")]
    [InlineData("SELECT V FROM G1.LABEL WHERE V IN (SELECT V1 FROM G1.ADJACENCY GROUP BY V1 HAVING COUNT(*) > 1)", "0|4")]
    [InlineData("SELECT V FROM G1.LABEL WHERE V NOT IN (SELECT V1 FROM G1.ADJACENCY GROUP BY V1 HAVING COUNT(*) < 5)", "0|2|5")]
    [InlineData("SELECT V FROM G1.LABEL WHERE LENGTH(LABEL) IN (SELECT LENGTH(LABEL) FROM Graph1.LABEL)", "1|3")]
    public void The_rows_are(string query, string expected)
    {
        Assert.Equal(expected, data.SortedRows(query));

        // The rules, the planners and the graph printed as SPARQL must all agree with plain evaluation.
        using var stored = new StoredData(data.Data.Database.Acquire());
        var trial = new Trial(stored, SqlData.Options.Lower(query, stored.Snapshot).WithoutCaptions(), unionDefaultGraph: false);
        Assert.Null(trial.FindFault(trial.Engine.Rewrite(RulePipeline.Default), answer => trial.Expectation.Judge(answer).Difference));
    }

    [Theory]
    [InlineData("7 / 2, -7 / 2, 7.0 / 2, 1 / 0, 1e0 / 0, -7 % 3, 2 + 3 * 4, - - 1", "3 -3 3.5 NULL NULL -1 14 1")]
    [InlineData("'12abc' + 1, CAST('x' AS INT), CAST(' 1.5e1kg' AS REAL), CAST(2.9 AS INTEGER), CAST(1 AS VARCHAR(9))", "13 0 15.0 2 '1'")]
    [InlineData("'it''s' || 1, 'a' || NULL, UPPER('ä'), LENGTH('😀'), TRIM(' a ')", "'it's1' NULL 'Ä' 1 'a'")]
    [InlineData("SUBSTR('abcde', 2), SUBSTR('abcde', -2, 1), SUBSTR('abcde', 4, -2), SUBSTR('abcde', 0, 2)", "'bcde' 'd' 'bc' 'a'")]
    [InlineData("NULL = NULL, NULL OR 1, NULL AND 0, NOT NULL, NULL IS NULL, 1 IN (), 1 < 'a', 1 = '1'", "NULL 1 0 NULL 1 0 1 0")]
    [InlineData("CASE WHEN NULL THEN 1 ELSE 2 END, CASE 3 WHEN 1 THEN 'a' WHEN 3 THEN 'c' END, CASE WHEN 0 THEN 1 END", "2 'c' NULL")]
    [InlineData("COALESCE(NULL, 2, 'a'), ABS(-2), ROUND(-2.5), ROUND(1.256, 2), 'a.c' LIKE 'a.%', 'abc' LIKE 'a._'", "2 2 -3.0 1.26 1 0")]
    public void The_values_are(string expressions, string expected) => Assert.Equal(expected, data.Rows("SELECT " + expressions));

    [Theory]
    [InlineData("SELECT DISTINCT V1 FROM G1.ADJACENCY ORDER BY V1 DESC LIMIT 2 OFFSET 1", "3|1")]
    [InlineData("SELECT LABEL AS V FROM G1.LABEL ORDER BY V LIMIT 2", "'Berlin'|'Bern'")]
    [InlineData("SELECT LABEL FROM G1.LABEL ORDER BY LENGTH(LABEL), V DESC LIMIT 2", "'Bern'|'Prag'")]
    [InlineData("SELECT DISTINCT A.V1 " + Leaves + " ORDER BY 1", "NULL|0|1|3")]
    [InlineData("SELECT DISTINCT A.V1 " + Leaves + " ORDER BY 1 NULLS LAST", "0|1|3|NULL")]
    [InlineData("SELECT DISTINCT A.V1 " + Leaves + " ORDER BY 1 DESC NULLS FIRST", "NULL|3|1|0")]
    [InlineData("SELECT V1 FROM G1.ADJACENCY GROUP BY V1 HAVING COUNT(*) > 1 ORDER BY COUNT(*)", "4|0")]
    public void The_order_is(string query, string expected) => Assert.Equal(expected, data.Rows(query));

    [Theory]
    [InlineData("auto", "default")]
    [InlineData("edmonds", "default")]
    [InlineData("dp", "default")]
    [InlineData("edmonds", "none")]
    public void A_cycle_times_a_star_keeps_its_duplicates(string planner, string rules)
    {
        const string Query = """
            SELECT X.V1, AL.V, AL.LABEL
            FROM G1.LABEL AS AL, G1.ADJACENCY AS A, G1.ADJACENCY AS B, G1.ADJACENCY AS C, G1.ADJACENCY AS X
            WHERE A.V1 = AL.V AND A.V2 = B.V1 AND B.V2 = C.V1 AND C.V2 = A.V1 AND A.V1 = 4 AND X.V1 = 0
            """;
        var options = SqlData.Options with { Planner = OptionValues.ParsePlanner(planner), Rules = RulePipeline.Parse(rules) };
        Assert.Equal(Enumerable.Repeat("0 4 'Frankfurt'", 5), data.Rows(Query, options).Split('|'));
    }

    [Fact]
    public void Headers_are_names_attributes_or_text()
    {
        using var result = data.Data.Database.Query("SELECT *, r.v1, V2 AS `the end`, V1  +\n1 " + Edges, SqlData.Options);
        Assert.Equal(["R.V1", "R.V2", "R.V1", "the end", "V1 + 1"], result.Variables);
    }

    [Fact]
    public void Every_form_of_explanation_copes()
    {
        foreach (var format in ExplanationFormat.Names.Split(", ").Select(ExplanationFormat.Parse))
        {
            var wanted = new ExplainOptions { Format = format, Steps = true, Analyze = true };
            var explanation = data.Data.Database.Explain($"SELECT A.V1, MIN(V2) {Leaves} GROUP BY 1", SqlData.Options, wanted);
            Assert.Contains("MIN", format.Write(explanation), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_repeated_query_sees_new_terms_and_renamed_graphs()
    {
        using var own = new SqlData();
        const string Query = "SELECT COUNT(*) FROM LABEL WHERE LABEL = 'Parigi'";
        Assert.All(Enumerable.Range(0, 3), _ => Assert.Equal("1", own.Rows(Query)));
        own.Data.Update("INSERT DATA { :x <http://www.w3.org/2000/01/rdf-schema#label> 'Parigi'@sc }");
        own.Data.Update("MOVE <urn:graph:G1> TO <urn:graph:m>");
        Assert.Equal("2", own.Rows(Query));
        Assert.Equal("'Bern'", own.Rows("SELECT LABEL FROM m.LABEL WHERE V = 3"));

        own.Data.Update("ADD <urn:graph:Graph1> TO <urn:graph:m>");
        Assert.Equal("'Bern'|'Otto'", own.SortedRows("SELECT LABEL FROM m.LABEL WHERE V = 3"));
    }
}
