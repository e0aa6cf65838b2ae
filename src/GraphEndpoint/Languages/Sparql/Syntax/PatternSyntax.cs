namespace GraphEndpoint.Languages.Sparql.Syntax;

/// <summary>A member of a group.</summary>
internal abstract record PatternSyntax;

internal sealed record GroupSyntax(int Offset, PatternSyntax[] Members) : PatternSyntax;

/// <summary>The triples that share a subject.</summary>
internal sealed record TriplesSyntax(TermSyntax Subject, PropertySyntax[] Properties) : PatternSyntax;

internal sealed record UnionSyntax(GroupSyntax[] Branches) : PatternSyntax;

internal sealed record OptionalSyntax(GroupSyntax Pattern) : PatternSyntax;

internal sealed record MinusSyntax(GroupSyntax Pattern) : PatternSyntax;

internal sealed record GraphSyntax(TermSyntax Name, GroupSyntax Pattern) : PatternSyntax;

internal sealed record ServiceSyntax(bool Silent, TermSyntax Endpoint, GroupSyntax Pattern) : PatternSyntax;

internal sealed record FilterSyntax(ExpressionSyntax Condition) : PatternSyntax;

internal sealed record BindSyntax(ExpressionSyntax Expression, VariableSyntax Variable) : PatternSyntax;

internal sealed record ValuesSyntax(VariableSyntax[] Variables, RowSyntax[] Rows) : PatternSyntax;

/// <summary>A row of VALUES; null is UNDEF.</summary>
internal sealed record RowSyntax(int Offset, TermSyntax?[] Cells);

internal sealed record SubSelectSyntax(SelectClauseSyntax Select, SolutionsSyntax Solutions) : PatternSyntax;
