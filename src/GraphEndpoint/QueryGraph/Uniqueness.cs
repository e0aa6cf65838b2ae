using System.Runtime.CompilerServices;

namespace GraphEndpoint.QueryGraph;

internal static class Uniqueness
{
    /// <summary>Whether any two solutions of the operator provably differ in one of the variables.</summary>
    public static bool IsUniqueOn(this Operator node, VariableSet variables)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return node switch
        {
            NoRows or Slice { Limit: <= 1 } => true,
            GraphPattern or PathPattern { Path: RepeatedPath } => node.Possible.IsSubsetOf(variables),
            Values values => HasUniqueRows(values, variables & values.Certain),

            // Another operand can fill in what one leaves unbound, which hides a difference.
            Join or LeftJoin => node.GetInputs().All(input => input.IsUniqueOn(variables & input.Certain)),
            GraphSelection { Name.Variables: var name, Input: var input } =>
                name.IsSubsetOf(variables) && input.IsUniqueOn(variables - (name - input.Certain)),
            BinaryOperator test => test.Left.IsUniqueOn(variables),
            Group group => (VariableSet.Of(group.Keys) & group.Possible).IsSubsetOf(variables),
            Project project => project.Input.IsUniqueOn(variables & project.Variables),
            Distinct when node.Possible.IsSubsetOf(variables) => true,
            UnaryOperator unary => unary.Input.IsUniqueOn(variables),
            _ => false,
        };
    }

    private static bool HasUniqueRows(Values values, VariableSet variables)
    {
        var keys = values.Rows.Select(row => row.Where((_, column) => variables.Contains(values.Variables[column])).ToSeq());
        return keys.Distinct().Count() == values.Rows.Count;
    }
}
