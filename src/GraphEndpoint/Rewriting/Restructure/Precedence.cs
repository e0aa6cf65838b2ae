using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>A condition that holds only if one expression is not after another, or if one of some variables is unbound.</summary>
internal sealed record Precedence(Expression Earlier, Expression Later, VariableSet Excused = default)
{
    public static Precedence? Of(Expression condition) => condition switch
    {
        Call { Function: Function.Less or Function.LessOrEqual, Arguments: [var left, var right] } => new(left, right),
        Call { Function: Function.Greater or Function.GreaterOrEqual, Arguments: [var left, var right] } => new(right, left),
        Call { Function: Function.Or } any => OfAlternatives(any.Arguments),

        // SQL compares two terms by value, or else by text. The window of a text includes that of its value.
        Call { Function: Function.Coalesce, Arguments: [var first, var second] }
            when (Of(first), Of(second)) is ({ Excused.IsEmpty: true } values, { Excused.IsEmpty: true } texts)
                && IsTextOf(texts.Earlier, values.Earlier) && IsTextOf(texts.Later, values.Later) => texts,
        _ => null,
    };

    /// <summary>The variable whose date, or the text of it, the operand is whenever the variable has one.</summary>
    public static Variable? VariableOf(Expression operand, bool mayBeText) => operand switch
    {
        Variable variable => variable,
        Call { Function: Function.Coalesce, Arguments: [var first, ..] } => VariableOf(first, mayBeText),
        Call { Function: Function.Str, Arguments: [var term] } when mayBeText => VariableOf(term, mayBeText),
        _ => null,
    };

    private static Precedence? OfAlternatives(Seq<Expression> alternatives)
    {
        var (unbound, others) = alternatives.Choose(IsUnboundTest) ?? ([], alternatives);
        return others is [var only] && Of(only) is { } precedence
            ? precedence with { Excused = precedence.Excused | VariableSet.UnionOf(unbound, test => test.Variables) }
            : null;
    }

    private static bool IsUnboundTest(Expression condition) =>
        condition is Call { Function: Function.Not, Arguments: [Call { Function: Function.Bound, Arguments: [Variable] }] };

    private static bool IsTextOf(Expression text, Expression term) => text == new Call(Function.Str, [term])
        || (term is Constant { Term: Literal literal } && text == new Constant(new Literal(literal.LexicalForm)));
}
