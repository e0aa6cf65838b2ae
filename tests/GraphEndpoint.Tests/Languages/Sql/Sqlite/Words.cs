namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

/// <summary>Few strings, so that they often meet, with characters that are special to quoting, LIKE or a regular expression.</summary>
internal static class Words
{
    public static IReadOnlyList<string> All { get; } =
    [
        "a", "b", "ab", "a", "b", "A", "Ab", "a b", " a", "a\nb", "a.b", "a%", "a_b", "a!", "(a", "a\\b", "$1", "it's", "\"a\"",
        "1", "10", "2", "€", "😀",
    ];
}
