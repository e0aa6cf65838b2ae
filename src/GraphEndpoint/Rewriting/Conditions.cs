using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting;

/// <summary>The lists of conditions that filters, patterns, left joins and semi-joins hold: each must be true for a row to pass.</summary>
internal static class Conditions
{
    public static Seq<Expression> GetConditions(this Operator node) =>
        node is Filter or GraphPattern or BinaryOperator ? node.GetExpressions() : [];

    public static Operator WithConditions(this Operator node, Seq<Expression> conditions) =>
        node is Filter filter ? Filter.Of(filter.Input, conditions) : node.WithExpressions(conditions);

    /// <summary>The operator with each condition mapped, or null if all come back as the same objects.</summary>
    public static Operator? MapConditions(this Operator node, Converter<Expression, Expression> map)
    {
        var conditions = node.GetConditions();
        return !conditions.IsEmpty && conditions.Map(map) is var mapped && !mapped.HasSameObjects(conditions)
            ? node.WithConditions(mapped)
            : null;
    }

    /// <summary>The operator without the conditions that pass a test, or null if none does.</summary>
    public static Operator? DropConditions(this Operator node, Predicate<Expression> test) =>
        node.GetConditions().Choose(test) is var (_, others) ? node.WithConditions(others) : null;

    /// <summary>An operator that binds what the conditions of this one see.</summary>
    public static Operator GetTested(this Operator node) => node is BinaryOperator join ? new Join([join.Left, join.Right]) : node;

    /// <summary>Splits a list in two, or gives null if no condition passes the test.</summary>
    public static (Seq<Expression> Chosen, Seq<Expression> Others)? Choose(this Seq<Expression> conditions, Predicate<Expression> test) =>
        conditions.FindIndex(test) < 0 ? null : (conditions.Keep(test), conditions.Keep(condition => !test(condition)));

    /// <summary>Whether the condition sees the same values in an operand as after other variables are joined to it.</summary>
    public static bool IsDecidedBy(this Expression condition, Operator operand, VariableSet joined) =>
        (condition.Variables & joined).IsSubsetOf(operand.Certain);

    public static Expression Negated(this Expression condition) =>
        condition is Call { Function: Function.Not } negation ? negation.Arguments[0] : new Call(Function.Not, [condition]);

    /// <summary>The operands of a connective, or else just the condition.</summary>
    public static Seq<Expression> OperandsOf(this Expression condition, Function connective) =>
        condition is Call call && call.Function == connective ? call.Arguments : [condition];

    public static Expression Connect(Function connective, Seq<Expression> operands) => operands.Count switch
    {
        0 => connective == Function.And ? Constant.True : Constant.False,
        1 => operands[0],
        _ => new Call(connective, operands),
    };

    /// <summary>The effective boolean value of a constant; null for an error, and for any other expression.</summary>
    public static bool? ConstantTruth(this Expression condition) =>
        condition is Constant constant ? Functions.Value.Of(constant.Term).EffectiveBooleanValue : null;
}
