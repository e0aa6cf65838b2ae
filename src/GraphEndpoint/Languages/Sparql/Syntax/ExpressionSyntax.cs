using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Languages.Sparql.Syntax;

/// <param name="Offset">Where an error about it points, in the source text.</param>
internal abstract record ExpressionSyntax(int Offset);

/// <summary>An operator, whose number of operands the grammar has settled.</summary>
internal sealed record OperationSyntax(int Offset, Function Function, ExpressionSyntax[] Operands) : ExpressionSyntax(Offset);

/// <summary>Operators of one precedence that associate to the left, kept flat however many they are.</summary>
internal sealed record ChainSyntax(ExpressionSyntax First, ChainLinkSyntax[] Links) : ExpressionSyntax(First.Offset);

internal sealed record ChainLinkSyntax(Function Function, ExpressionSyntax Operand);

internal sealed record BuiltInCallSyntax(int Offset, string Name, ExpressionSyntax[] Arguments) : ExpressionSyntax(Offset);

/// <summary>A call of a function named by an IRI. DISTINCT marks a custom aggregate.</summary>
internal sealed record FunctionCallSyntax(IriSyntax Function, bool Distinct, ExpressionSyntax[] Arguments)
    : ExpressionSyntax(Function.Offset);

/// <summary>An aggregate; only <c>COUNT(*)</c> has no argument.</summary>
internal sealed record AggregateSyntax(int Offset, string Name, bool Distinct, ExpressionSyntax? Argument, string? Separator)
    : ExpressionSyntax(Offset);

internal sealed record ExistsSyntax(GroupSyntax Pattern) : ExpressionSyntax(Pattern.Offset);
