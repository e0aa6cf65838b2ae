using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.Languages.Sparql.Tokens;
using Superpower;
using Superpower.Model;
using static GraphEndpoint.Languages.Sparql.Grammar.Rules;

namespace GraphEndpoint.Languages.Sparql.Grammar;

/// <summary>GROUP BY, HAVING, ORDER BY, LIMIT and OFFSET.</summary>
internal static class ModifierGrammar
{
    private const string AKey = "a variable, an expression in parentheses or a function call";

    public static readonly TokenListParser<TokenKind, ModifiersSyntax> Modifiers = Sequence(
        IfNext(TokenKind.Group, Expect(TokenKind.By, "BY").IgnoreThen(GroupKey().AtLeastOnce()), []),
        IfNext(TokenKind.Having, CallGrammar.Constraint.Parser.AtLeastOnce(), []),
        IfNext(TokenKind.Order, Expect(TokenKind.By, "BY").IgnoreThen(SortKey().AtLeastOnce()), []),
        Slice().OptionalOrDefault(),
        (groupBy, having, orderBy, slice) => new ModifiersSyntax(groupBy, having, orderBy, slice));

    private static TokenListParser<TokenKind, GroupKeySyntax> GroupKey()
    {
        var alias = IfNext(TokenKind.As, TermGrammar.Variable.Select(VariableSyntax? (variable) => variable), null);
        var named = Sequence(CallGrammar.Expression, alias, (expression, variable) => new GroupKeySyntax(expression, variable));
        return new Choice<GroupKeySyntax>(AKey)
            .OnToken(TokenKind.Variable, span => new(TermGrammar.VariableOf(span)))
            .Or(CallGrammar.Constraint, expression => new(expression))
            .On(TokenKind.OpenParenthesis, named.InParentheses("an operator, AS or ')'"))
            .Parser;
    }

    private static TokenListParser<TokenKind, SortKeySyntax> SortKey() => new Choice<SortKeySyntax>("ASC, DESC, " + AKey)
        .OnToken(TokenKind.Variable, span => new(TermGrammar.VariableOf(span)))
        .Or(CallGrammar.Constraint, expression => new(expression))
        .After(TokenKind.Asc, CallGrammar.Bracketed, expression => new(expression))
        .After(TokenKind.Desc, CallGrammar.Bracketed, expression => new(expression, Descending: true))
        .Parser;

    private static TokenListParser<TokenKind, SliceSyntax?> Slice()
    {
        var number = Token<long?>(TokenKind.Integer, "a whole number without a sign", span => Saturate(span));
        var limitFirst = Sequence(
            number, IfNext(TokenKind.Offset, number, null), (limit, offset) => new SliceSyntax(offset ?? 0, limit));
        var offsetFirst = Sequence(
            number, IfNext(TokenKind.Limit, number, null), (offset, limit) => new SliceSyntax(offset ?? 0, limit));
        return new Choice<SliceSyntax?>("LIMIT or OFFSET")
            .After(TokenKind.Limit, limitFirst, slice => slice)
            .After(TokenKind.Offset, offsetFirst, slice => slice)
            .Parser;
    }

    private static long Saturate(TextSpan digits) =>
        long.TryParse(digits.AsReadOnlySpan(), out var value) ? value : long.MaxValue;
}
