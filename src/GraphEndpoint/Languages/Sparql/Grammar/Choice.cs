using GraphEndpoint.Languages.Sparql.Tokens;
using Superpower;
using Superpower.Model;

namespace GraphEndpoint.Languages.Sparql.Grammar;

/// <summary>Alternatives that the next token decides between, so that none is tried in vain.</summary>
/// <param name="expected">What to tell the user when no alternative starts with the next token.</param>
internal sealed class Choice<T>(string expected)
{
    private readonly string[] expectations = [expected];
    private readonly TokenListParser<TokenKind, T>?[] alternatives = new TokenListParser<TokenKind, T>?[byte.MaxValue + 1];

    public TokenListParser<TokenKind, T> Parser => Parse;

    /// <summary>An alternative whose first token is of the given kind. A later one replaces an earlier one.</summary>
    public Choice<T> On(TokenKind first, TokenListParser<TokenKind, T> parser)
    {
        alternatives[(int)first] = parser;
        return this;
    }

    /// <summary>An alternative that can start as any alternative of another choice does.</summary>
    public Choice<T> OnStartOf<TOther>(Choice<TOther> other, TokenListParser<TokenKind, T> parser)
    {
        for (var kind = 0; kind < alternatives.Length; kind++)
        {
            alternatives[kind] = other.alternatives[kind] is null ? alternatives[kind] : parser;
        }

        return this;
    }

    /// <summary>An alternative that is a single token.</summary>
    public Choice<T> OnToken(TokenKind kind, Func<TextSpan, T> build) => On(kind, Rules.Token(kind, expected, build));

    /// <summary>An alternative that is a keyword or a sign, and what follows it.</summary>
    public Choice<T> After<TRest>(TokenKind first, TokenListParser<TokenKind, TRest> rest, Func<TRest, T> build) =>
        On(first, Rules.Sequence(Rules.Expect(first, expected), rest, (_, value) => build(value)));

    /// <summary>All alternatives of another choice.</summary>
    public Choice<T> Or(Choice<T> other)
    {
        for (var kind = 0; kind < alternatives.Length; kind++)
        {
            alternatives[kind] = other.alternatives[kind] ?? alternatives[kind];
        }

        return this;
    }

    public Choice<T> Or<TOther>(Choice<TOther> other, Func<TOther, T> convert) => OnStartOf(other, other.Parser.Select(convert));

    private TokenListParserResult<TokenKind, T> Parse(TokenList<TokenKind> input) =>
        alternatives[(int)input.ConsumeToken().Value.Kind] is { } parser
            ? parser(input)
            : TokenListParserResult.Empty<TokenKind, T>(input, expectations);
}
