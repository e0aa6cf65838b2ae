using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting;

/// <summary>The lists of conditions that filters, patterns and left joins hold: each must be true for a row to pass.</summary>
internal static class Conditions
{
    public static Seq<Expression> GetConditions(this Operator node) =>
        node is Filter or GraphPattern or LeftJoin ? node.GetExpressions() : [];

    public static Operator WithConditions(this Operator node, Seq<Expression> conditions) =>
        node is Filter filter ? Filter.Of(filter.Input, conditions) : node.WithExpressions(conditions);

    /// <summary>Splits a list in two, or gives null if no condition passes the test.</summary>
    public static (Seq<Expression> Chosen, Seq<Expression> Others)? Choose(this Seq<Expression> conditions, Predicate<Expression> test) =>
        conditions.FindIndex(test) < 0 ? null : (conditions.Keep(test), conditions.Keep(condition => !test(condition)));

    /// <summary>Whether the condition sees the same values in an operand as after other variables are joined to it.</summary>
    public static bool IsDecidedBy(this Expression condition, Operator operand, VariableSet joined) =>
        (condition.Variables & joined).IsSubsetOf(operand.Certain);
}
