using Superpower;
using static GraphEndpoint.Languages.Sql.Grammar.Terminals;
using ExpressionParser = Superpower.TokenListParser<
    GraphEndpoint.Languages.Sql.Grammar.SqlToken, GraphEndpoint.Languages.Sql.Grammar.ExpressionSyntax>;

namespace GraphEndpoint.Languages.Sql.Grammar;

/// <summary>Operators, from the tightest to the loosest. Chains are read by looping, so a long one needs no stack.</summary>
internal static class ExpressionGrammar
{
    private const string AnExpression = "an expression";

    private static readonly ExpressionParser Signed = Parse
        .Sequence(Expect("-").Value(true).Or(Expect("+").Value(false)).Many(), PrimaryGrammar.Primary.Named(AnExpression))
        .Select(parts => parts.Item1.Aggregate(parts.Item2, (value, isMinus) => isMinus ? Operation(SqlOperator.Negate, value) : value));

    private static readonly ExpressionParser Concatenation = Chain(Signed, Binary(Signed, ("||", SqlOperator.Concatenate)));

    private static readonly ExpressionParser Product = Chain(
        Concatenation, Binary(Concatenation, ("*", SqlOperator.Multiply), ("/", SqlOperator.Divide), ("%", SqlOperator.Remainder)));

    private static readonly ExpressionParser Sum = Chain(Product, Binary(Product, ("+", SqlOperator.Add), ("-", SqlOperator.Subtract)));

    private static readonly ExpressionParser Ordering = Chain(Sum, Binary(
        Sum, ("<", SqlOperator.Less), ("<=", SqlOperator.LessOrEqual), (">", SqlOperator.Greater), (">=", SqlOperator.GreaterOrEqual)));

    private static readonly ExpressionParser Negation = Parse.Sequence(Expect("NOT").Many(), Chain(Ordering, Tests()))
        .Select(parts => parts.Item1.Aggregate(parts.Item2, (operand, _) => Operation(SqlOperator.Not, operand)));

    /// <summary>An operation that lacks its left operand.</summary>
    private delegate ExpressionSyntax Link(ExpressionSyntax left);

    public static ExpressionParser Expression { get; } = Connected(Connected(Negation, "AND", SqlOperator.And), "OR", SqlOperator.Or);

    private static TokenListParser<SqlToken, Link> Tests()
    {
        var equality = Binary(
            Ordering, ("=", SqlOperator.Equal), ("==", SqlOperator.Equal), ("<>", SqlOperator.NotEqual), ("!=", SqlOperator.NotEqual));
        var isNull = Expect("IS").IgnoreThen(Flag("NOT").ClosedBy("NULL"))
            .Select(isNot => isNot ? Negated(LinkOf(SqlOperator.IsNull)) : LinkOf(SqlOperator.IsNull));

        var subquery = Nested(() => QueryGrammar.Query).Select(Link (query) => left => new SubquerySyntax(left.Offset, left, query));
        var list = Nested(() => Expression).SeparatedBy(",").OptionalOrDefault([]).Select(items => LinkOf(SqlOperator.In, items));
        var like = Parse.Sequence(Ordering, Clause("ESCAPE", Ordering))
            .Select(parts => LinkOf(SqlOperator.Like, parts.Item2 is null ? [parts.Item1] : [parts.Item1, parts.Item2]));
        var between = Parse.Sequence(Ordering.ClosedBy("AND"), Ordering)
            .Select(ends => LinkOf(SqlOperator.Between, ends.Item1, ends.Item2));
        var negatable = Expect("IN").IgnoreThen(subquery.Or(list).InParentheses())
            .Or(Expect("LIKE").IgnoreThen(like))
            .Or(Expect("BETWEEN").IgnoreThen(between));
        return equality.Or(isNull).Or(negatable).Or(Expect("NOT").IgnoreThen(negatable.Select(Negated)));
    }

    private static TokenListParser<SqlToken, Link> Binary(ExpressionParser right, params (string Sign, SqlOperator Operator)[] signs)
    {
        var sign = signs.Select(each => Expect(each.Sign).Value(each.Operator)).Aggregate((first, second) => first.Or(second));
        return Parse.Sequence(sign, right).Select(parts => LinkOf(parts.Item1, parts.Item2));
    }

    private static ExpressionParser Chain(ExpressionParser first, TokenListParser<SqlToken, Link> link) =>
        Parse.Sequence(first, link.Many()).Select(parts => parts.Item2.Aggregate(parts.Item1, (left, next) => next(left)));

    private static ExpressionParser Connected(ExpressionParser operand, string word, SqlOperator connective) =>
        operand.SeparatedBy(word).Select(operands => operands is [var only] ? only : Operation(connective, operands));

    private static Link LinkOf(SqlOperator operation, params ExpressionSyntax[] others) => left => Operation(operation, [left, .. others]);

    private static Link Negated(Link link) => left => Operation(SqlOperator.Not, link(left));

    private static OperationSyntax Operation(SqlOperator operation, params ExpressionSyntax[] operands) =>
        new(operands[0].Offset, operation, operands);
}
