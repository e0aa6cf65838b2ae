using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Robustness.Mutation;

/// <summary>Tokens at the edges of the grammars and of the value spaces.</summary>
internal static class OddTokens
{
    private static readonly string[] Numbers =
    [
        "0", "-0", "-1", "+1", "00", "1.", ".5", "1e", "1e400", "-1e-400", "0e0", "2147483647", "2147483648", "-2147483649",
        "576460752303423488", "9223372036854775807", "-9223372036854775808", "18446744073709551616", "1e99999999999",
        "79228162514264337593543950336", $"0.{new string('0', 60)}1", new string('9', 400),
    ];

    private static readonly string[] Strings =
    [
        "\"\"", "''", "\" \"", "\"\"\"\"\"\"", "\"\\u0000\"", "\"\\uD800\"", "\"\\uFFFF\"", "\"\\U0010FFFF\"", "\"\\U00110000\"",
        "\"\\UFFFFFFFF\"", "\"\\u12\"", "\"\\\"", "\"😀\"", "\"e\u0301\u2028\"", "\"a\"@", "\"a\"@en-", "\"a\"@EN-gb", "\"(\"", "\"[z-a]\"",
        "\"(a*)*b\"", "\"a{99999999999}\"", "\"\\\\p{Is}\"", "\"$9\\\\\"", "\"smixq\"", "\"_:\"", "\"_:a b\"", "\"a:b c\"", "\"//[\"",
        "\"../..\"", "\"#\"", "\"mask://m/Z\"", "\"@id\"", "\"@type\"", "\"@json\"", "\"@none\"", "\"@\"", "null", "[]", "{}", "true",
        Typed("NaN", "double"), Typed("-INF", "float"), Typed("x", "integer"), Typed("", "decimal"), Typed("128", "byte"),
        Typed("2", "boolean"), Typed("0000-02-30", "date"), Typed("9999-12-31T24:00:00-14:00", "dateTime"),
        Typed("-99999999999999999999-01-01T00:00:00.0000000000001Z", "dateTime"), Typed("P99999999999999999999D", "dayTimeDuration"),
        $"\"a\"^^<{Rdf.Namespace}langString>", "\"a\"^^<>",
    ];

    private static readonly string[] Iris =
    [
        "<>", "<#>", "<?>", "<:>", "<//>", "</../..>", "<.>", "<a:>", "<a:/..//b>", "<a://[>", "<a:%>", "<a:%zz#a#b>", "<a:é😀>",
        "<a:\\u0020>", "<a:\\u003E>", "<a:\\uD800>", "<\\u0061:b>", "<mask://m/Z>", $"<{Rdf.Namespace}nil>", $"<{Xsd.Namespace}integer>",
    ];

    private static readonly string[] Names =
    [
        ":", "::", "_:", "_:a", "_:a.", "_:0.-", ":a.", ":a\\", ":\\.", ":%4", ":%41", ":é·", "é:a", ":😀", "undeclared:a", "a", "[]", "()",
        "xsd:integer", "xsd:dateTime", "rdf:li", "rdf:_0", "rdf:RDF", "rdf:ID", "rdf:nodeID", "xml:base", "xml:lang", "xmlns:xml",
    ];

    private static readonly string[] Variables = ["?s", "?o", "$s", "?unseen", "?0", "?_", "?é", "?", "UNDEF", "*", "_:s", "[]", "1", ":a"];

    public static IReadOnlyList<string> Punctuation { get; } =
    [
        "(", ")", "[", "]", "{", "}", "<", ">", "<<", ">>", ".", ";", ",", "^", "^^", "!", "|", "/", "*", "+", "?", "-", "=", "=>", "@",
        "#", "\"", "'''", "\\", "\\u", "\\u005C", "\\u000A", "\r", "\r\n", "\n  ", "\uFEFF", "\u0085", "\u00A0", "\u2028", "\0",
        "&", "&#0;", "&#xD800;", "&#x20;", "<!--", "<![CDATA[", "<?x?>", "/*", "/**/",
    ];

    public static IReadOnlyList<string> OfKind(char kind) => kind switch
    {
        '0' => Numbers,
        '"' => Strings,
        '<' => Iris,
        ':' => Names,
        '?' => Variables,
        _ => Punctuation,
    };

    private static string Typed(string text, string type) => $"\"{text}\"^^<{Xsd.Namespace}{type}>";
}
