namespace GraphEndpoint.Languages.Sparql.Syntax;

/// <summary>What connects a subject with its objects.</summary>
internal abstract record VerbSyntax;

internal sealed record VariableVerbSyntax(VariableSyntax Variable) : VerbSyntax;

internal abstract record PathSyntax : VerbSyntax;

internal sealed record LinkSyntax(IriSyntax Predicate) : PathSyntax;

internal sealed record InverseSyntax(PathSyntax Path) : PathSyntax;

internal sealed record SequenceSyntax(PathSyntax[] Steps) : PathSyntax;

internal sealed record AlternativeSyntax(PathSyntax[] Choices) : PathSyntax;

internal sealed record RepetitionSyntax(PathSyntax Path, bool AllowsZero, bool AllowsMany) : PathSyntax;

internal sealed record NegatedSetSyntax(ExclusionSyntax[] Members) : PathSyntax;

internal sealed record ExclusionSyntax(IriSyntax Predicate, bool IsInverse);
