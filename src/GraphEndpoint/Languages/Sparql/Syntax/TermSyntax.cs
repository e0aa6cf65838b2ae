using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Syntax;

/// <summary>What can stand in a triple. Those that are no blank nodes are expressions too.</summary>
internal abstract record TermSyntax(int Offset) : ExpressionSyntax(Offset);

internal sealed record VariableSyntax(int Offset, string Name) : TermSyntax(Offset);

/// <summary>A prefixed name, or without a prefix an IRI reference that may be relative.</summary>
internal sealed record IriSyntax(int Offset, string? Prefix, string Text) : TermSyntax(Offset);

/// <summary>A literal that needs no declaration to be understood.</summary>
internal sealed record LiteralSyntax(int Offset, Literal Value) : TermSyntax(Offset);

internal sealed record TypedLiteralSyntax(int Offset, string LexicalForm, IriSyntax Datatype) : TermSyntax(Offset);

internal sealed record BlankNodeSyntax(int Offset, string Label) : TermSyntax(Offset);

/// <summary><c>[ … ]</c>, which may be empty.</summary>
internal sealed record AnonymousNodeSyntax(int Offset, PropertySyntax[] Properties) : TermSyntax(Offset);

/// <summary><c>( … )</c>, which may be empty.</summary>
internal sealed record CollectionSyntax(int Offset, TermSyntax[] Items) : TermSyntax(Offset);

internal sealed record PropertySyntax(VerbSyntax Verb, TermSyntax[] Objects);
