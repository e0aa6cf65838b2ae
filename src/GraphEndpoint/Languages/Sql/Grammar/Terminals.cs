using System.Runtime.CompilerServices;
using Superpower;
using Superpower.Model;

namespace GraphEndpoint.Languages.Sql.Grammar;

/// <summary>The parsers of single tokens, and the few combinators that the grammar needs beside Superpower's.</summary>
internal static class Terminals
{
    public static TokenListParser<SqlToken, NameSyntax> Name { get; } =
        Matching("a name", token => token.Kind is SqlToken.Word or SqlToken.QuotedName).Select(NameOf);

    /// <summary>Whether a token is a reserved word, in any case, or a sign.</summary>
    public static bool Is(this Token<SqlToken> token, string text) => token.Kind is SqlToken.Keyword or SqlToken.Sign && token.Spells(text);

    public static bool Spells(this Token<SqlToken> token, string text) =>
        token.Span.AsReadOnlySpan().Equals(text, StringComparison.OrdinalIgnoreCase);

    /// <summary>The text of a token without its quotes or angle brackets.</summary>
    public static NameSyntax NameOf(Token<SqlToken> token)
    {
        var text = token.ToStringValue();
        return new(token.Position.Absolute, token.Kind switch
        {
            SqlToken.String or SqlToken.QuotedName => text[1..^1].Replace(new string(text[0], 2), text[..1], StringComparison.Ordinal),
            SqlToken.Iri => text[1..^1],
            _ => text,
        });
    }

    public static TokenListParser<SqlToken, Token<SqlToken>> Matching(string expected, Func<Token<SqlToken>, bool> test)
    {
        string[] expectations = [expected];
        return input =>
        {
            var next = input.ConsumeToken();
            return test(next.Value) ? next : TokenListParserResult.Empty<SqlToken, Token<SqlToken>>(input, expectations);
        };
    }

    /// <summary>A reserved word or a sign, of which only the offset matters.</summary>
    public static TokenListParser<SqlToken, int> Expect(string text) =>
        Matching(char.IsLetter(text[0]) ? text : $"'{text}'", token => token.Is(text)).Select(token => token.Position.Absolute);

    /// <summary>A word that has a meaning in one place only, and so is not reserved.</summary>
    public static TokenListParser<SqlToken, T> Word<T>(string text, T value) => Matching(text, token => token.Spells(text)).Value(value);

    public static TokenListParser<SqlToken, bool> Flag(string text) => Expect(text).Value(true).OptionalOrDefault(false);

    /// <summary>A clause that is there exactly if its first token is.</summary>
    public static TokenListParser<SqlToken, T?> Clause<T>(string first, TokenListParser<SqlToken, T> rest)
        where T : class => Expect(first).IgnoreThen(rest).Select(T? (value) => value).OptionalOrDefault();

    /// <summary>Closes a cycle in the grammar. The nesting is bounded, but the caller's stack may be nearly used up.</summary>
    public static TokenListParser<SqlToken, T> Nested<T>(Func<TokenListParser<SqlToken, T>> reference) => input =>
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return reference()(input);
    };

    public static TokenListParser<SqlToken, T> ClosedBy<T>(this TokenListParser<SqlToken, T> parser, string end) =>
        Parse.Sequence(parser, Expect(end)).Select(parts => parts.Item1);

    public static TokenListParser<SqlToken, T> InParentheses<T>(this TokenListParser<SqlToken, T> parser) =>
        Expect("(").IgnoreThen(parser.ClosedBy(")"));

    public static TokenListParser<SqlToken, T[]> SeparatedBy<T>(this TokenListParser<SqlToken, T> item, string separator) =>
        Parse.Sequence(item, Expect(separator).IgnoreThen(item).Many()).Select(T[] (parts) => [parts.Item1, .. parts.Item2]);

    /// <summary>What a parser gives, with the text that it read.</summary>
    public static TokenListParser<SqlToken, (T Value, string Text)> WithText<T>(this TokenListParser<SqlToken, T> parser) => input =>
    {
        var result = parser(input);
        if (!result.HasValue)
        {
            return TokenListParserResult.CastEmpty<SqlToken, T, (T, string)>(result);
        }

        var first = input.ConsumeToken().Value.Span;
        var last = first;
        for (var rest = input; rest != result.Remainder; rest = rest.ConsumeToken().Remainder)
        {
            last = rest.ConsumeToken().Value.Span;
        }

        var text = first.Source![first.Position.Absolute..(last.Position.Absolute + last.Length)];
        return TokenListParserResult.Value((result.Value, text), input, result.Remainder);
    };
}
