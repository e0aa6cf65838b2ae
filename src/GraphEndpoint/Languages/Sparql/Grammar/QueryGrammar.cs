using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.Languages.Sparql.Tokens;
using Superpower;
using static GraphEndpoint.Languages.Sparql.Grammar.Rules;

namespace GraphEndpoint.Languages.Sparql.Grammar;

/// <summary>The four query forms.</summary>
internal static class QueryGrammar
{
    public const string AQueryForm = "SELECT, CONSTRUCT, DESCRIBE, ASK, PREFIX or BASE";

    private static readonly TokenListParser<TokenKind, SelectClauseSyntax> SelectClause = Projection();

    private static readonly TokenListParser<TokenKind, GroupSyntax> Where = new Choice<GroupSyntax>("WHERE or '{'")
        .On(TokenKind.OpenBrace, PatternGrammar.Group)
        .After(TokenKind.Where, PatternGrammar.Group, pattern => pattern)
        .Parser;

    private static readonly TokenListParser<TokenKind, DatasetClauseSyntax[]> Dataset = Sequence(
        Expect(TokenKind.From, "FROM").IgnoreThen(Flag(TokenKind.Named)),
        TermGrammar.Iri.Parser,
        (isNamed, graph) => new DatasetClauseSyntax(isNamed, graph)).Many();

    public static TokenListParser<TokenKind, SubSelectSyntax> SubSelect { get; } =
        Sequence(SelectClause, Solutions(Where), (select, solutions) => new SubSelectSyntax(select, solutions));

    public static TokenListParser<TokenKind, QuerySyntax> Query { get; } = Sequence(
        PrologueGrammar.Prologue,
        Forms().ClosedBy(TokenKind.End, "the end of the query, or in this order GROUP BY, HAVING, ORDER BY, LIMIT, VALUES"),
        (prologue, query) => query with { Prologue = prologue });

    private static TokenListParser<TokenKind, QuerySyntax> Forms()
    {
        var resources = new Choice<FormSyntax>("a variable, an IRI or '*'")
            .OnToken(TokenKind.Star, _ => new DescribeSyntax(null))
            .OnStartOf(
                TermGrammar.VariableOrIri,
                TermGrammar.VariableOrIri.Parser.Many().Select(FormSyntax (terms) => new DescribeSyntax(terms)));
        var describe = Form(resources.Parser, Where.OptionalOrDefault(new GroupSyntax(0, [])));
        return new Choice<QuerySyntax>(AQueryForm)
            .On(TokenKind.Select, Form(SelectClause.Select(FormSyntax (clause) => clause), Where))
            .On(TokenKind.Ask, Form(Token<FormSyntax>(TokenKind.Ask, "ASK", _ => new AskSyntax()), Where))
            .After(TokenKind.Describe, describe, query => query)
            .After(TokenKind.Construct, Construct(), query => query)
            .Parser;
    }

    private static TokenListParser<TokenKind, QuerySyntax> Construct()
    {
        var open = Expect(TokenKind.OpenBrace, "'{'");
        var triples = TriplesGrammar.OfTemplates.Terminated().Many()
            .ClosedBy(TokenKind.CloseBrace, "a triple or '}' (a template holds nothing else)");
        var template = open.IgnoreThen(triples).Select(FormSyntax (all) => new ConstructSyntax(all));

        // In the short form the pattern is the template too.
        var pattern = Expect(TokenKind.Where, "WHERE")
            .IgnoreThen(Sequence(open, triples, (offset, all) => new GroupSyntax(offset, [.. all])));
        var shortForm = Sequence(Dataset, Solutions(pattern), (dataset, solutions) =>
            new QuerySyntax([], new ConstructSyntax([.. solutions.Where.Members.Cast<TriplesSyntax>()]), dataset, solutions));
        return new Choice<QuerySyntax>("'{' or WHERE")
            .On(TokenKind.OpenBrace, Form(template, Where))
            .On(TokenKind.From, shortForm)
            .On(TokenKind.Where, shortForm)
            .Parser;
    }

    private static TokenListParser<TokenKind, QuerySyntax> Form(
        TokenListParser<TokenKind, FormSyntax> head, TokenListParser<TokenKind, GroupSyntax> where) =>
        Sequence(head, Dataset, Solutions(where), (form, dataset, solutions) => new QuerySyntax([], form, dataset, solutions));

    private static TokenListParser<TokenKind, SolutionsSyntax> Solutions(TokenListParser<TokenKind, GroupSyntax> where) =>
        Sequence(
            where,
            ModifierGrammar.Modifiers,
            IfNext(TokenKind.Values, PatternGrammar.DataBlock.Select(ValuesSyntax? (values) => values), null),
            (pattern, modifiers, values) => new SolutionsSyntax(pattern, modifiers, values));

    private static TokenListParser<TokenKind, SelectClauseSyntax> Projection()
    {
        const string Expected = "a variable, '(expression AS ?variable)' or '*'";
        var assignment = CallGrammar.Assignment.Select(bind => new SelectItemSyntax(bind.Expression, bind.Variable));
        var item = new Choice<SelectItemSyntax>(Expected)
            .OnToken(TokenKind.Variable, span => new(null, TermGrammar.VariableOf(span)))
            .On(TokenKind.OpenParenthesis, assignment);
        var items = new Choice<SelectItemSyntax[]?>(Expected)
            .OnToken(TokenKind.Star, _ => null)
            .OnStartOf(item, item.Parser.Many().Select(SelectItemSyntax[]? (all) => all));
        var distinct = new Choice<bool>("DISTINCT or REDUCED")
            .OnToken(TokenKind.Distinct, _ => true)
            .OnToken(TokenKind.Reduced, _ => false);
        return Sequence(
            Expect(TokenKind.Select, "SELECT"),
            distinct.Parser.OptionalOrDefault(),
            items.Parser,
            (offset, isDistinct, all) => new SelectClauseSyntax(offset, isDistinct, all));
    }
}
