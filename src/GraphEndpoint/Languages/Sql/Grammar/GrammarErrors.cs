using GraphEndpoint.Terms;
using Superpower.Model;

namespace GraphEndpoint.Languages.Sql.Grammar;

/// <summary>Words a failed parse for the user, and names the parts of SQL that are not offered.</summary>
internal static class GrammarErrors
{
    public const string ARelation = "a relation such as graph.LABEL";

    public static SyntaxException Describe<T>(TokenListParserResult<SqlToken, T> failure, SqlSource source)
    {
        var next = failure.Remainder.ConsumeToken();
        var found = next.Value;
        var expected = $"expected {string.Join(" or ", failure.Expectations ?? [])}";
        var opensSubquery = found.Is("(") && next.Remainder.ConsumeToken().Value.Is("SELECT");
        return source.ErrorAt(found.Position.Absolute, found switch
        {
            { Kind: SqlToken.End } => $"{expected}, but the query ends here",
            _ when failure.Remainder.Position > 0 && (found.Is("SELECT") || opensSubquery) && FollowsOpening(failure.Remainder, source) =>
                "a subquery is supported only after EXISTS or IN",
            _ => Refusal(found, isFirst: failure.Remainder.Position == 0)
                ?? $"{expected}, found {SourceErrors.Quote(found.Span.AsReadOnlySpan())}",
        });
    }

    private static bool FollowsOpening(TokenList<SqlToken> rest, SqlSource source)
    {
        var found = rest.ConsumeToken().Value;
        return found.Is("(") || source.Text.AsSpan(0, found.Position.Absolute).TrimEnd().EndsWith('(');
    }

    private static string? Refusal(Token<SqlToken> found, bool isFirst)
    {
        var word = found.ToStringValue().ToUpperInvariant();
        return word switch
        {
            "INSERT" or "UPDATE" or "DELETE" or "CREATE" or "DROP" or "ALTER" when isFirst =>
                $"{word} is not supported: SQL only reads, and SPARQL Update changes data",
            "PREFIX" or "BASE" or "ASK" or "CONSTRUCT" or "DESCRIBE" when isFirst =>
                $"{word} begins a SPARQL query, but SQL is expected here",
            _ when found.Kind != SqlToken.Keyword => null,
            "RIGHT" or "FULL" => $"{word} JOIN is not supported; use LEFT JOIN",
            "NATURAL" or "USING" => $"{word} is not supported; use JOIN with ON",
            "INTERSECT" or "EXCEPT" => $"{word} is not supported; use EXISTS or NOT EXISTS",
            "GLOB" or "REGEXP" or "ILIKE" or "COLLATE" => $"{word} is not supported; use LIKE, with LOWER to ignore case",
            "FETCH" => "FETCH is not supported; use LIMIT",
            "OVER" => "window functions (OVER) are not supported",
            "WITH" => "WITH is not supported",
            _ => null,
        };
    }
}
