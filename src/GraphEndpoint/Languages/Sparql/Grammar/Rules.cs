using System.Runtime.CompilerServices;
using GraphEndpoint.Languages.Sparql.Tokens;
using Superpower;
using Superpower.Model;

namespace GraphEndpoint.Languages.Sparql.Grammar;

/// <summary>
/// The combinators that the grammar needs beside Superpower's. Unlike <c>Then</c> and query expressions they build
/// no parsers while parsing, and they repeat by looping, so a long flat list needs no stack.
/// </summary>
internal static class Rules
{
    public static TokenListParser<TokenKind, T> Token<T>(TokenKind kind, string expected, Func<TextSpan, T> build)
    {
        string[] expectations = [expected];
        return input =>
        {
            var next = input.ConsumeToken();
            return next.Value.Kind == kind
                ? TokenListParserResult.Value(build(next.Value.Span), input, next.Remainder)
                : TokenListParserResult.Empty<TokenKind, T>(input, expectations);
        };
    }

    /// <summary>A token of which only the offset matters.</summary>
    public static TokenListParser<TokenKind, int> Expect(TokenKind kind, string expected) =>
        Token(kind, expected, span => span.Position.Absolute);

    /// <summary>Whether the next token is of a kind, which is then consumed.</summary>
    public static TokenListParser<TokenKind, bool> Flag(TokenKind kind) => input =>
    {
        var next = input.ConsumeToken();
        var isPresent = next.Value.Kind == kind;
        return TokenListParserResult.Value(isPresent, input, isPresent ? next.Remainder : input);
    };

    /// <summary>A clause that is there exactly if its first token is.</summary>
    public static TokenListParser<TokenKind, T> IfNext<T>(TokenKind first, TokenListParser<TokenKind, T> rest, T otherwise) =>
        input =>
        {
            var next = input.ConsumeToken();
            return next.Value.Kind == first ? rest(next.Remainder) : TokenListParserResult.Value(otherwise, input, input);
        };

    /// <summary>Closes a cycle in the grammar. The nesting is bounded, but the caller's stack may be nearly used up.</summary>
    public static TokenListParser<TokenKind, T> Nested<T>(Func<TokenListParser<TokenKind, T>> reference) => input =>
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return reference()(input);
    };

    public static TokenListParser<TokenKind, T> Sequence<T1, T2, T>(
        TokenListParser<TokenKind, T1> first, TokenListParser<TokenKind, T2> second, Func<T1, T2, T> build) => input =>
    {
        var head = first(input);
        if (!head.HasValue)
        {
            return TokenListParserResult.CastEmpty<TokenKind, T1, T>(head);
        }

        var tail = second(head.Remainder);
        return tail.HasValue
            ? TokenListParserResult.Value(build(head.Value, tail.Value), input, tail.Remainder)
            : TokenListParserResult.CastEmpty<TokenKind, T2, T>(tail);
    };

    public static TokenListParser<TokenKind, T> Sequence<T1, T2, T3, T>(
        TokenListParser<TokenKind, T1> first,
        TokenListParser<TokenKind, T2> second,
        TokenListParser<TokenKind, T3> third,
        Func<T1, T2, T3, T> build) =>
        Parse.Sequence(first, second, third).Select(parts => build(parts.Item1, parts.Item2, parts.Item3));

    public static TokenListParser<TokenKind, T> Sequence<T1, T2, T3, T4, T>(
        TokenListParser<TokenKind, T1> first,
        TokenListParser<TokenKind, T2> second,
        TokenListParser<TokenKind, T3> third,
        TokenListParser<TokenKind, T4> fourth,
        Func<T1, T2, T3, T4, T> build) =>
        Parse.Sequence(first, second, third, fourth).Select(parts => build(parts.Item1, parts.Item2, parts.Item3, parts.Item4));

    public static TokenListParser<TokenKind, T> ClosedBy<T>(
        this TokenListParser<TokenKind, T> parser, TokenKind end, string expected) =>
        Sequence(parser, Expect(end, expected), (value, _) => value);

    public static TokenListParser<TokenKind, T> InParentheses<T>(
        this TokenListParser<TokenKind, T> parser, string expectedAtEnd) =>
        Expect(TokenKind.OpenParenthesis, "'('").IgnoreThen(parser.ClosedBy(TokenKind.CloseParenthesis, expectedAtEnd));

    /// <summary>One or more items with a separator between them.</summary>
    public static TokenListParser<TokenKind, T[]> SeparatedBy<T>(this TokenListParser<TokenKind, T> item, TokenKind separator) =>
        Separated(item, separator, only => [only], (T[] items) => items);

    /// <summary>An operand as it is, or several with an operator between them, combined.</summary>
    public static TokenListParser<TokenKind, T> JoinedBy<T>(
        this TokenListParser<TokenKind, T> operand, TokenKind separator, Func<T[], T> combine) =>
        Separated(operand, separator, only => only, combine);

    /// <summary>Any number of items with a separator between them, up to a closing parenthesis, which is consumed.</summary>
    public static TokenListParser<TokenKind, T[]> ListUpToParenthesis<T>(
        this TokenListParser<TokenKind, T> item, TokenKind separator, string expectedAtEnd)
    {
        var items = item.SeparatedBy(separator).ClosedBy(TokenKind.CloseParenthesis, expectedAtEnd);
        return input =>
        {
            var next = input.ConsumeToken();
            return next.Value.Kind == TokenKind.CloseParenthesis
                ? TokenListParserResult.Value(Array.Empty<T>(), input, next.Remainder)
                : items(input);
        };
    }

    private static TokenListParser<TokenKind, TResult> Separated<T, TResult>(
        TokenListParser<TokenKind, T> item, TokenKind separator, Func<T, TResult> ofOne, Func<T[], TResult> ofSeveral) => input =>
    {
        List<T>? earlier = null;
        for (var rest = input; ;)
        {
            var last = item(rest);
            if (!last.HasValue)
            {
                return TokenListParserResult.CastEmpty<TokenKind, T, TResult>(last);
            }

            var next = last.Remainder.ConsumeToken();
            if (next.Value.Kind != separator)
            {
                var result = earlier is null ? ofOne(last.Value) : ofSeveral([.. earlier, last.Value]);
                return TokenListParserResult.Value(result, input, last.Remainder);
            }

            (earlier ??= []).Add(last.Value);
            rest = next.Remainder;
        }
    };
}
