using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.Languages.Sparql.Tokens;
using GraphEndpoint.QueryGraph;
using Superpower;
using static GraphEndpoint.Languages.Sparql.Grammar.Rules;

namespace GraphEndpoint.Languages.Sparql.Grammar;

/// <summary>The expressions that bring their own brackets: calls, aggregates, EXISTS and parentheses.</summary>
internal static class CallGrammar
{
    private const string AfterExpression = "an operator or ')'";
    private const string AfterArgument = "an operator, ',' or ')'";

    public static readonly TokenListParser<TokenKind, ExpressionSyntax> Expression = Nested(() => ExpressionGrammar.Expression);

    public static readonly TokenListParser<TokenKind, ExpressionSyntax> Bracketed = Expression.InParentheses(AfterExpression);

    /// <summary><c>(expression AS ?variable)</c>.</summary>
    public static readonly TokenListParser<TokenKind, BindSyntax> Assignment = Sequence(
        Expression.ClosedBy(TokenKind.As, "an operator or AS"),
        TermGrammar.Variable,
        (expression, variable) => new BindSyntax(expression, variable)).InParentheses("')'");

    public static readonly TokenListParser<TokenKind, ExpressionSyntax[]> ExpressionList =
        Expect(TokenKind.OpenParenthesis, "'('").IgnoreThen(Expression.ListUpToParenthesis(TokenKind.Comma, AfterArgument));

    private static readonly TokenListParser<TokenKind, ArgumentList?> Arguments = ArgumentsOfFunction();

    public static TokenListParser<TokenKind, ExpressionSyntax> IriOrFunction { get; } =
        Sequence(TermGrammar.Iri.Parser, Arguments.OptionalOrDefault(), CallOf);

    /// <summary>What FILTER and HAVING take.</summary>
    public static Choice<ExpressionSyntax> Constraint { get; } = Constraints();

    private static Choice<ExpressionSyntax> Constraints()
    {
        var builtIn = Sequence(
            Token(TokenKind.BuiltIn, "a function", span => span),
            ExpressionList,
            ExpressionSyntax (name, arguments) => new BuiltInCallSyntax(name.Position.Absolute, name.ToStringValue(), arguments));
        var bound = TermGrammar.Variable.InParentheses("')'");
        var exists = Nested(() => PatternGrammar.Group).Select(pattern => new ExistsSyntax(pattern));
        var notExists = Expect(TokenKind.Exists, "EXISTS").IgnoreThen(exists);
        return Aggregates(new Choice<ExpressionSyntax>("an expression in parentheses or a function call"))
            .On(TokenKind.OpenParenthesis, Bracketed)
            .On(TokenKind.BuiltIn, builtIn)
            .OnStartOf(TermGrammar.Iri, Sequence(TermGrammar.Iri.Parser, Arguments, CallOf))
            .After(TokenKind.Bound, bound, variable => new OperationSyntax(variable.Offset, Function.Bound, [variable]))
            .After(TokenKind.Exists, exists, test => test)
            .After(TokenKind.Not, notExists, test => new OperationSyntax(test.Offset, Function.Not, [test]));
    }

    private static Choice<ExpressionSyntax> Aggregates(Choice<ExpressionSyntax> choice)
    {
        var argument = Expression.Select(ExpressionSyntax? (expression) => expression);
        var starOrArgument = argument.Or(Token<ExpressionSyntax?>(TokenKind.Star, "'*'", _ => null));
        var noSeparator = Parse.Return<TokenKind, string?>(null);
        var separator = Expect(TokenKind.Separator, "SEPARATOR")
            .IgnoreThen(Expect(TokenKind.Equal, "'='"))
            .IgnoreThen(TermGrammar.String.Select(string? (text) => text.Value.LexicalForm));

        Add(TokenKind.Aggregate, argument, noSeparator, AfterExpression);
        Add(TokenKind.Count, starOrArgument, noSeparator, "')'");
        Add(TokenKind.GroupConcat, argument, IfNext(TokenKind.Semicolon, separator, null), "'; SEPARATOR=' or ')'");
        return choice;

        void Add(
            TokenKind kind,
            TokenListParser<TokenKind, ExpressionSyntax?> operand,
            TokenListParser<TokenKind, string?> option,
            string expectedAtEnd) => choice.On(kind, Sequence(
                Token(kind, "an aggregate", span => span).ClosedBy(TokenKind.OpenParenthesis, "'('"),
                Flag(TokenKind.Distinct),
                operand,
                option.ClosedBy(TokenKind.CloseParenthesis, expectedAtEnd),
                ExpressionSyntax (name, distinct, value, text) =>
                    new AggregateSyntax(name.Position.Absolute, name.ToStringValue(), distinct, value, text)));
    }

    private static TokenListParser<TokenKind, ArgumentList?> ArgumentsOfFunction()
    {
        var distinct = Expect(TokenKind.Distinct, "DISTINCT")
            .IgnoreThen(Expression.SeparatedBy(TokenKind.Comma).ClosedBy(TokenKind.CloseParenthesis, AfterArgument))
            .Select(ArgumentList? (values) => new(Distinct: true, values));
        var plain = Expression.ListUpToParenthesis(TokenKind.Comma, AfterArgument)
            .Select(ArgumentList? (values) => new(Distinct: false, values));
        return Expect(TokenKind.OpenParenthesis, "'('").IgnoreThen(plain.Or(distinct));
    }

    private static ExpressionSyntax CallOf(IriSyntax iri, ArgumentList? arguments) =>
        arguments is null ? iri : new FunctionCallSyntax(iri, arguments.Distinct, arguments.Values);

    private sealed record ArgumentList(bool Distinct, ExpressionSyntax[] Values);
}
