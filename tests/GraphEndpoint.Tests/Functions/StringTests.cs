using GraphEndpoint.Terms;
using static GraphEndpoint.Tests.Verification.ReferenceQueries;

namespace GraphEndpoint.Tests.Functions;

public class StringTests
{
    [Theory]
    [InlineData("STRLEN('a😀b')", "3")]
    [InlineData("STRLEN(1)", "-")]
    [InlineData("SUBSTR('a😀b😀'@en, 2, 2)", "'😀b'@en")]
    [InlineData("SUBSTR('graph', 0, 3)", "'gr'")]
    [InlineData("SUBSTR('graph', 3, -1)", "''")]
    [InlineData("SUBSTR('graph', 99999999999999999999)", "''")]
    [InlineData("UCASE('straße é'@de)", "'STRASSE É'@de")]
    [InlineData("LCASE('ÉΩ𐐀')", "'éω𐐨'")]
    [InlineData("STRSTARTS('graph'@en, 'gr')", "true")]
    [InlineData("STRENDS('graph', 'ph'@en)", "-")]
    [InlineData("CONTAINS('graph'@en, 'x'@en)", "false")]
    [InlineData("STRBEFORE('graph'@en, '')", "''@en")]
    [InlineData("STRBEFORE('graph'@en, 'x')", "''")]
    [InlineData("STRAFTER('graph'@en, 'ra')", "'ph'@en")]
    [InlineData("ENCODE_FOR_URI('a b/é~!')", "'a%20b%2F%C3%A9~%21'")]
    [InlineData("CONCAT('a'@en, 'b'@en)", "'ab'@en")]
    [InlineData("CONCAT('a'@en, 'b', 'c'@en)", "'abc'")]
    [InlineData("CONCAT()", "''")]
    [InlineData("CONCAT('a', 1)", "-")]
    [InlineData("langMatches('en-GB', 'EN')", "true")]
    [InlineData("langMatches('eng', 'en') || langMatches('', '*')", "false")]
    [InlineData("MD5('a'@en)", "-")]
    [InlineData("SUBSTR(MD5('é'), 1, 12)", "'66ddcd97cfde'")]
    [InlineData("SUBSTR(SHA1('é'), 1, 12)", "'bf15be717ac1'")]
    [InlineData("SUBSTR(SHA256('é'), 1, 12)", "'4a99557e4033'")]
    [InlineData("SUBSTR(SHA384('é'), 1, 12)", "'41a2ddb34dca'")]
    [InlineData("SUBSTR(SHA512('é'), 1, 12)", "'9e2ad28633f2'")]
    public void Strings_are_sequences_of_code_points(string expression, string expected) =>
        Assert.Equal(expected, Compute(expression));

    [Theory]
    [InlineData("REGEX('Graph'@en, 'RAP', 'i')", "true")]
    [InlineData("REGEX(:a, 'a')", "-")]
    [InlineData("REGEX('a', 'a', 'g')", "-")]
    [InlineData(@"REGEX('a\n', 'a$')", "false")]
    [InlineData(@"REGEX('a\nb\nc', '^b$', 'm')", "true")]
    [InlineData(@"REGEX('a\n', '^$', 'm')", "false")]
    [InlineData(@"REGEX('a\rb', 'a.b')", "false")]
    [InlineData(@"REGEX('a\rb', 'a.b', 's')", "true")]
    [InlineData("REGEX('a #b', ' a [ ] #b ', 'x')", "true")]
    [InlineData("REGEX('axb', 'a.b', 'q')", "false")]
    [InlineData("REGEX('É.', 'é.', 'iq')", "true")]
    [InlineData("REGEX('😀', '^.$') && REGEX('😀😀', '^😀{2}$') && REGEX('😁', '^[😀-😂]$') && REGEX('😀', '^[^a]$')", "true")]
    [InlineData(@"REGEX('😀', '..') || REGEX('😀', '[^😀]') || REGEX('a', '[😀]') || REGEX('😀', '\\p{L}')", "false")]
    [InlineData(@"REGEX('𐐀', '^\\p{Lu}$')", "true")]
    [InlineData(@"REGEX('a', '\\p{Lu}', 'i')", "false")]
    [InlineData("REGEX('e', '[a-z-[aeiou]]')", "false")]
    [InlineData("REGEX('b', '^[^a-[c]]$')", "true")]
    [InlineData("REGEX('-', '^[a-]$')", "true")]
    [InlineData(@"REGEX('_', '\\w')", "false")]
    [InlineData(@"REGEX('a-1 ?', '^\\i\\c\\d\\s[\\S]$')", "true")]
    [InlineData(@"REGEX('abab', '^(ab)(x)?\\1\\2$')", "true")]
    [InlineData("REGEX('A', '(?i)a')", "true")]
    [InlineData(@"REGEX('b a', '\\ba')", "true")]
    [InlineData(@"REGEX('ba', '\\ba')", "false")]
    [InlineData(@"REGEX('a/b', '^(?!b)a\\/')", "true")]
    [InlineData("REGEX('a', '(?<name>a)')", "-")]
    [InlineData(@"REGEX('a', '\\Aa')", "-")]
    [InlineData("REGEX('a', '(a')", "-")]
    [InlineData("REGEX('a', 'a**')", "-")]
    [InlineData("REGEX('a', 'a{2,1}')", "-")]
    [InlineData("REGEX('a', '[]')", "-")]
    [InlineData(@"REGEX('a', '\\p{Nonsense}')", "-")]
    [InlineData("REPLACE('banana'@en, 'a(n)?', '[$0$1$2]')", "'b[ann][ann][a]'@en")]
    [InlineData("REPLACE('aaa', '(a+?)', '$10')", "'a0a0a0'")]
    [InlineData(@"REPLACE('a', 'a', '\\$\\\\')", @"'$\'")]
    [InlineData("REPLACE('a.b', '.', '$1', 'q')", "'a$1b'")]
    [InlineData("REPLACE('a😀', '.', 'x')", "'xx'")]
    [InlineData("REPLACE('a', 'a', '$')", "-")]
    [InlineData("REPLACE('a', 'b*', 'x')", "-")]
    public void Regular_expressions_are_those_of_XPath(string expression, string expected) =>
        Assert.Equal(expected, Compute(expression));

    [Fact]
    public void A_call_site_follows_its_changing_pattern_and_input() => Assert.Equal(
        "['xb']['ax'][-]['x']['x']",
        Run(
            """
            SELECT (REPLACE(?text, ?pattern, 'x') AS ?result)
            { VALUES (?n ?text ?pattern) { (1 'ab' 'a') (2 'ab' 'b') (3 'ab' '(') (4 '😀' '.') (5 '😁' '.') } } ORDER BY ?n
            """,
            []));

    [Fact]
    public void A_deeply_nested_pattern_is_an_error() =>
        Assert.Equal("-", Compute($"REGEX('a', '{new string('(', 50_000)}a{new string(')', 50_000)}')"));

    [Fact]
    public void A_string_that_grows_too_long_ends_the_query()
    {
        var parts = string.Join(", ", Enumerable.Repeat("?part", 1000));
        var query = $"{{ BIND('{new string('a', 100_000)}' AS ?part) BIND(CONCAT({parts}) AS ?whole) }}";
        Assert.Contains("CONCAT", Assert.Throws<QueryException>(() => Run(query, [])).Message, StringComparison.Ordinal);
    }
}
