using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.Languages.Sparql.Tokens;
using Superpower;
using static GraphEndpoint.Languages.Sparql.Grammar.Rules;

namespace GraphEndpoint.Languages.Sparql.Grammar;

/// <summary>BASE and PREFIX.</summary>
internal static class PrologueGrammar
{
    public static readonly TokenListParser<TokenKind, DeclarationSyntax[]> Prologue = Declaration().Many();

    private static TokenListParser<TokenKind, DeclarationSyntax> Declaration()
    {
        const string APrefix = "a prefix that ends in ':'";
        var name = Token(TokenKind.PrefixedName, APrefix, span => span.ToStringValue())
            .Where(text => text.IndexOf(':') == text.Length - 1, "expected " + APrefix + " and has no other ':'");
        var prefix = Sequence(name, TermGrammar.IriRef, (text, iri) => new DeclarationSyntax(text[..^1], iri));
        return new Choice<DeclarationSyntax>("BASE or PREFIX")
            .After(TokenKind.Base, TermGrammar.IriRef, iri => new(null, iri))
            .After(TokenKind.Prefix, prefix, declaration => declaration)
            .Parser;
    }
}
