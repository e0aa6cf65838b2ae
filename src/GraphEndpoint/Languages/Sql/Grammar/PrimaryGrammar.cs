using GraphEndpoint.Terms;
using Superpower;
using Superpower.Model;
using static GraphEndpoint.Languages.Sql.Grammar.Terminals;
using ExpressionParser = Superpower.TokenListParser<
    GraphEndpoint.Languages.Sql.Grammar.SqlToken, GraphEndpoint.Languages.Sql.Grammar.ExpressionSyntax>;

namespace GraphEndpoint.Languages.Sql.Grammar;

/// <summary>The expressions that need no precedence: constants, attributes, calls, CASE and what is in parentheses.</summary>
internal static class PrimaryGrammar
{
    private static readonly ExpressionParser Expression = Nested(() => ExpressionGrammar.Expression);

    public static ExpressionParser Primary { get; } = Constant()
        .Or(StartingWithName())
        .Or(Expression.InParentheses())
        .Or(Expect("*").Select(ExpressionSyntax (offset) => new StarSyntax(offset, Alias: null)))
        .Or(Case())
        .Or(Cast())
        .Or(Parse.Sequence(Expect("EXISTS"), Nested(() => QueryGrammar.Query).InParentheses())
            .Select(ExpressionSyntax (parts) => new SubquerySyntax(parts.Item1, Sought: null, parts.Item2)));

    private static ExpressionParser Constant() => Matching("a constant", IsConstant)
        .Select(ExpressionSyntax (token) => token.Kind == SqlToken.Parameter
            ? new ParameterSyntax(token.Position.Absolute, token.ToStringValue()[1..])
            : new ConstantSyntax(token.Position.Absolute, TermOf(token)));

    private static bool IsConstant(Token<SqlToken> token) =>
        token.Kind is SqlToken.String or SqlToken.Number or SqlToken.Iri or SqlToken.Parameter
        || token.Is("NULL") || token.Is("TRUE") || token.Is("FALSE");

    private static Term? TermOf(Token<SqlToken> token) => token.Kind switch
    {
        SqlToken.String => new Literal(NameOf(token).Text),
        SqlToken.Iri => new Iri(NameOf(token).Text),
        SqlToken.Number => NumberOf(token.ToStringValue()),
        _ => token.Is("NULL") ? null : Literal.Of(token.Is("TRUE")),
    };

    private static Literal NumberOf(string text) => text switch
    {
        _ when text.AsSpan().ContainsAny('e', 'E') => new(text, Xsd.Double),
        _ when text.Contains('.') => new(text[0] == '.' ? "0" + text : text, Xsd.Decimal),
        _ => new(text.TrimStart('0') is { Length: > 0 } digits ? digits : "0", Xsd.Integer),
    };

    private static ExpressionParser StartingWithName()
    {
        var attribute = Name.Named("an attribute")
            .Select(Func<NameSyntax, ExpressionSyntax> (name) => alias => new ColumnSyntax(alias, name));
        var star = Expect("*").Value<SqlToken, int, Func<NameSyntax, ExpressionSyntax>>(alias => new StarSyntax(alias.Offset, alias));
        var distinct = Expect("ALL").Value(false).Or(Flag("DISTINCT"));
        var call = Parse.Sequence(distinct, Expression.SeparatedBy(",").OptionalOrDefault([])).InParentheses()
            .Select(Func<NameSyntax, ExpressionSyntax> (parts) => name => new CallSyntax(name, parts.Item1, parts.Item2));
        var rest = Expect(".").IgnoreThen(attribute.Or(star)).Or(call).OptionalOrDefault(name => new ColumnSyntax(Alias: null, name));
        return Parse.Sequence(Name, rest).Select(parts => parts.Item2(parts.Item1));
    }

    private static ExpressionParser Cast()
    {
        var size = Matching("a number", token => token.Kind == SqlToken.Number).SeparatedBy(",").InParentheses().OptionalOrDefault([]);
        var type = Parse.Sequence(Name.Named("a type"), Word("PRECISION", true).OptionalOrDefault(), size).Select(parts => parts.Item1);
        return Expect("CAST").IgnoreThen(Parse.Sequence(Expression.ClosedBy("AS"), type).InParentheses())
            .Select(ExpressionSyntax (parts) => new CastSyntax(parts.Item1, parts.Item2));
    }

    private static ExpressionParser Case()
    {
        var operand = Expression.Select(ExpressionSyntax? (value) => value).OptionalOrDefault();
        var branches = Expect("WHEN").IgnoreThen(Parse.Sequence(Expression.ClosedBy("THEN"), Expression)).AtLeastOnce();
        var end = Clause("ELSE", Expression).ClosedBy("END");
        return Parse.Sequence(Expect("CASE"), operand, branches, end).Select(ExpressionSyntax (parts) =>
        {
            var (offset, compared, pairs, otherwise) = parts;
            var operands = new List<ExpressionSyntax>();
            foreach (var (test, result) in pairs)
            {
                operands.Add(compared is null ? test : new OperationSyntax(test.Offset, SqlOperator.Equal, [compared, test]));
                operands.Add(result);
            }

            return new OperationSyntax(offset, SqlOperator.Case, [.. operands, otherwise ?? new ConstantSyntax(offset, null)]);
        });
    }
}
