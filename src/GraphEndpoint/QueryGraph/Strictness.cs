using System.Runtime.CompilerServices;

namespace GraphEndpoint.QueryGraph;

/// <summary>Derives which variables an expression cannot do without.</summary>
internal static class Strictness
{
    /// <summary>The variables that are bound in every solution for which the condition is true.</summary>
    public static VariableSet RequiredVariables(this Expression condition) => condition switch
    {
        Call { Function: Function.Bound } => condition.Variables,
        Call { Function: Function.And } call => VariableSet.UnionOf(call.Arguments, RequiredVariables),
        Call { Function: Function.Or } call => InAll(call.Arguments, RequiredVariables),
        _ => FailsWithout(condition),
    };

    /// <summary>The variables of which any one, unbound, makes the expression an error.</summary>
    private static VariableSet FailsWithout(Expression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return expression switch
        {
            Variable => expression.Variables,
            Call { Function: Function.Bound } or Call { Function: Function.In, Arguments.Count: 1 } => [],
            Call { Function: Function.If or Function.In } call => FailsWithout(call.Arguments[0]),
            Call { Function: Function.And or Function.Or or Function.Coalesce } call => InAll(call.Arguments, FailsWithout),
            ExtensionCall call when PeriodSignatures.Named(call.Function) is { } function =>
                VariableSet.UnionOf(PeriodSignatures.RequiredArguments(function, call.Arguments), FailsWithout),
            Call or ExtensionCall { Facts.IsStable: true } => VariableSet.UnionOf(expression.GetArguments(), FailsWithout),
            _ => [],
        };
    }

    private static VariableSet InAll(Seq<Expression> operands, Func<Expression, VariableSet> variablesOf) =>
        operands.IsEmpty ? [] : operands.Select(variablesOf).Aggregate((left, right) => left & right);
}
