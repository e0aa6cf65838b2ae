namespace GraphEndpoint.Languages.Sparql.Syntax;

internal sealed record QuerySyntax(
    DeclarationSyntax[] Prologue, FormSyntax Form, DatasetClauseSyntax[] Dataset, SolutionsSyntax Solutions);

/// <summary>PREFIX, or without a prefix BASE.</summary>
internal sealed record DeclarationSyntax(string? Prefix, IriSyntax Iri);

internal sealed record DatasetClauseSyntax(bool IsNamed, IriSyntax Graph);

internal abstract record FormSyntax;

/// <summary>The items are null for <c>*</c>. REDUCED leaves no trace, since keeping every duplicate satisfies it.</summary>
internal sealed record SelectClauseSyntax(int Offset, bool Distinct, SelectItemSyntax[]? Items) : FormSyntax;

/// <summary><c>(expression AS ?variable)</c>, or without an expression a plain variable.</summary>
internal sealed record SelectItemSyntax(ExpressionSyntax? Expression, VariableSyntax Variable);

internal sealed record AskSyntax : FormSyntax;

internal sealed record ConstructSyntax(TriplesSyntax[] Template) : FormSyntax;

/// <summary>The resources are null for <c>*</c>.</summary>
internal sealed record DescribeSyntax(TermSyntax[]? Resources) : FormSyntax;

/// <summary>What all query forms share: the pattern, the solution modifiers and the trailing VALUES.</summary>
internal sealed record SolutionsSyntax(GroupSyntax Where, ModifiersSyntax Modifiers, ValuesSyntax? Values);

internal sealed record ModifiersSyntax(
    GroupKeySyntax[] GroupBy, ExpressionSyntax[] Having, SortKeySyntax[] OrderBy, SliceSyntax? Slice);

internal sealed record GroupKeySyntax(ExpressionSyntax Expression, VariableSyntax? Alias = null);

internal sealed record SortKeySyntax(ExpressionSyntax Expression, bool Descending = false);

internal sealed record SliceSyntax(long Offset, long? Limit);
