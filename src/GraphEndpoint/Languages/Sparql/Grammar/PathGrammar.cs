using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.Languages.Sparql.Tokens;
using GraphEndpoint.Terms;
using Superpower;
using static GraphEndpoint.Languages.Sparql.Grammar.Rules;

namespace GraphEndpoint.Languages.Sparql.Grammar;

/// <summary>Predicates and property paths.</summary>
internal static class PathGrammar
{
    private const string AnyVerb = "a predicate (an IRI, a variable or 'a')";

    private static readonly Choice<IriSyntax> Predicate = new Choice<IriSyntax>("an IRI or 'a'")
        .Or(TermGrammar.Iri)
        .OnToken(TokenKind.A, span => new IriSyntax(span.Position.Absolute, null, Rdf.Type));

    private static readonly Choice<PathSyntax> Step = StepOrInverse();

    private static readonly TokenListParser<TokenKind, PathSyntax> Path = Step.Parser
        .JoinedBy(TokenKind.Slash, steps => new SequenceSyntax(steps))
        .JoinedBy(TokenKind.Bar, choices => new AlternativeSyntax(choices));

    /// <summary>A verb of a template, where paths are not allowed.</summary>
    public static readonly Choice<VerbSyntax> SimpleVerb = new Choice<VerbSyntax>(AnyVerb)
        .OnToken(TokenKind.Variable, span => new VariableVerbSyntax(TermGrammar.VariableOf(span)))
        .Or(Predicate, predicate => new LinkSyntax(predicate));

    public static readonly Choice<VerbSyntax> Verb = new Choice<VerbSyntax>(AnyVerb)
        .Or(SimpleVerb)
        .OnStartOf(Step, Path.Select(VerbSyntax (path) => path));

    private static Choice<PathSyntax> StepOrInverse()
    {
        const string Expected = "an IRI or another property path";
        var primary = new Choice<PathSyntax>(Expected)
            .Or(Predicate, predicate => new LinkSyntax(predicate))
            .After(TokenKind.Bang, Exclusions(), members => new NegatedSetSyntax(members))
            .On(TokenKind.OpenParenthesis, Nested(() => Path).InParentheses("'/', '|' or ')'"));
        var modifier = new Choice<char>("'?', '*' or '+'")
            .OnToken(TokenKind.Question, _ => '?')
            .OnToken(TokenKind.Star, _ => '*')
            .OnToken(TokenKind.Plus, _ => '+');
        var step = Sequence(primary.Parser, modifier.Parser.OptionalOrDefault(), (path, sign) =>
            sign == default ? path : new RepetitionSyntax(path, AllowsZero: sign != '+', AllowsMany: sign != '?'));
        return new Choice<PathSyntax>(Expected)
            .OnStartOf(primary, step)
            .After(TokenKind.Caret, step, path => new InverseSyntax(path));
    }

    private static TokenListParser<TokenKind, ExclusionSyntax[]> Exclusions()
    {
        var member = new Choice<ExclusionSyntax>("an IRI, 'a' or '^'")
            .Or(Predicate, predicate => new(predicate, IsInverse: false))
            .After(TokenKind.Caret, Predicate.Parser, predicate => new(predicate, IsInverse: true));
        return new Choice<ExclusionSyntax[]>("an IRI, 'a', '^' or '('")
            .Or(member, only => [only])
            .After(TokenKind.OpenParenthesis, member.Parser.ListUpToParenthesis(TokenKind.Bar, "'|' or ')'"), members => members)
            .Parser;
    }
}
