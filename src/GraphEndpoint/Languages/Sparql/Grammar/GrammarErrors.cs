using GraphEndpoint.Languages.Sparql.Tokens;
using GraphEndpoint.Terms;
using Superpower.Model;

namespace GraphEndpoint.Languages.Sparql.Grammar;

/// <summary>Words a failed parse for the user.</summary>
internal static class GrammarErrors
{
    public static SyntaxException Describe<T>(
        TokenListParserResult<TokenKind, T> failure, SourceText source, string? lexicalFault)
    {
        var next = failure.Remainder.ConsumeToken();
        var found = next.Value;
        var offset = found.Position.Absolute;
        if (found.Kind == TokenKind.Fault && lexicalFault is not null)
        {
            return source.ErrorAt(offset, lexicalFault);
        }

        if (found.Kind == TokenKind.Less && Characters.StartsPrefix(source.Text.ElementAtOrDefault(offset + 1)))
        {
            return DescribeBrokenIri(source, offset);
        }

        var expected = failure.ErrorMessage ?? $"expected {string.Join(" or ", failure.Expectations ?? [])}";
        return source.ErrorAt(offset, found.Kind switch
        {
            var kind when Keywords.BeginsUpdate(kind) && expected.Contains(QueryGrammar.AQueryForm, StringComparison.Ordinal) =>
                $"{Quote(found)} begins an update, but a query is expected here",
            var kind when Keywords.BeginsQuery(kind) && expected.Contains(UpdateGrammar.AnOperation, StringComparison.Ordinal) =>
                $"{Quote(found)} begins a query, but an update is expected here",
            TokenKind.End => $"{expected}, but the {source.Noun} ends here",
            TokenKind.UnknownWord when next.Remainder.ConsumeToken().Value.Kind == TokenKind.OpenParenthesis =>
                $"{expected}, found {Quote(found)}, which is no built-in function or keyword",
            TokenKind.Count or TokenKind.GroupConcat or TokenKind.Aggregate =>
                $"{expected}, found {Quote(found)}; an aggregate is selected as in (COUNT(*) AS ?count)",
            _ => $"{expected}, found {Quote(found)}",
        });
    }

    /// <summary>What is not quite an IRI reaches the grammar as a comparison sign and whatever follows.</summary>
    private static SyntaxException DescribeBrokenIri(SourceText source, int offset)
    {
        var end = Characters.EndOfIri(source.Text, offset + 1);
        return source.ErrorAt(end, end == source.Text.Length
            ? $"expected '>' to close the IRI, but the {source.Noun} ends here"
            : $"expected '>' to close the IRI, found {Characters.Describe(source.Text, end)}, which an IRI cannot contain");
    }

    private static string Quote(Token<TokenKind> token) => SourceErrors.Quote(token.Span.AsReadOnlySpan());
}
