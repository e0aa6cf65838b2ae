using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql.Grammar;

internal enum SqlOperator
{
    Or,
    And,
    Not,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    IsNull,

    /// <summary>The value to look for, then the list.</summary>
    In,

    /// <summary>The text, the pattern and perhaps the escape character.</summary>
    Like,
    Between,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Concatenate,
    Negate,

    /// <summary>Pairs of a condition and a result, then the result if no condition holds.</summary>
    Case,
}

internal sealed record NameSyntax(int Offset, string Text)
{
    public bool Is(string name) => Text.Equals(name, StringComparison.OrdinalIgnoreCase);
}

/// <param name="Offset">Where an error about it points, in the source text.</param>
internal abstract record ExpressionSyntax(int Offset);

internal sealed record ColumnSyntax(NameSyntax? Alias, NameSyntax Attribute) : ExpressionSyntax((Alias ?? Attribute).Offset);

/// <summary>A constant; null is NULL.</summary>
internal sealed record ConstantSyntax(int Offset, Term? Term) : ExpressionSyntax(Offset);

internal sealed record ParameterSyntax(int Offset, string Name) : ExpressionSyntax(Offset);

internal sealed record OperationSyntax(int Offset, SqlOperator Operator, ExpressionSyntax[] Operands) : ExpressionSyntax(Offset);

/// <summary><c>*</c> or <c>alias.*</c>, in the SELECT list or in COUNT.</summary>
internal sealed record StarSyntax(int Offset, NameSyntax? Alias) : ExpressionSyntax(Offset);

internal sealed record CallSyntax(NameSyntax Function, bool Distinct, ExpressionSyntax[] Arguments) : ExpressionSyntax(Function.Offset);

internal sealed record CastSyntax(ExpressionSyntax Operand, NameSyntax Type) : ExpressionSyntax(Operand.Offset);

/// <summary>IN with the value to look for, or EXISTS without one.</summary>
internal sealed record SubquerySyntax(int Offset, ExpressionSyntax? Sought, QuerySyntax Query) : ExpressionSyntax(Offset);

/// <summary>An entry of the SELECT list, with the text of its expression.</summary>
internal sealed record ItemSyntax(ExpressionSyntax Expression, string Text, NameSyntax? Name);

/// <summary>A part of the dotted name of a relation.</summary>
internal sealed record NamePartSyntax(NameSyntax Name, SqlToken Kind);

internal sealed record SourceSyntax(NamePartSyntax[] Parts, NameSyntax? Alias, ExpressionSyntax? On, bool IsLeft = false);

internal sealed record SelectSyntax(
    bool Distinct, ItemSyntax[] Items, SourceSyntax[] From, ExpressionSyntax? Where, ExpressionSyntax[] GroupBy, ExpressionSyntax? Having);

internal sealed record UnionSyntax(bool All, SelectSyntax Select);

internal sealed record SortKeySyntax(ExpressionSyntax Expression, bool Descending, bool? NullsFirst);

internal sealed record SliceSyntax(long Offset, long? Limit);

internal sealed record QuerySyntax(SelectSyntax First, UnionSyntax[] Unions, SortKeySyntax[] OrderBy, SliceSyntax? Slice);
