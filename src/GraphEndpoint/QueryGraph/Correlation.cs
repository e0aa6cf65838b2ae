using System.Runtime.CompilerServices;

namespace GraphEndpoint.QueryGraph;

internal static class Correlation
{
    /// <summary>
    /// Whether substituting values for the variables, as EXISTS does, gives the same solutions as evaluating the operator
    /// on its own and then joining those values.
    /// </summary>
    public static bool SubstitutionIsJoin(this Operator node, VariableSet variables)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        variables &= node.Facts.Mentioned;
        return variables.IsEmpty
            || (SubstitutionIsJoinHere(node, variables) && node.GetInputs().All(input => input.SubstitutionIsJoin(variables)));
    }

    private static bool SubstitutionIsJoinHere(Operator node, VariableSet variables)
    {
        var read = VariableSet.UnionOf(node.GetExpressions(), expression => expression.Variables) & variables;
        return node switch
        {
            Values or Join or Union or GraphSelection => true,
            GraphPattern => read.IsSubsetOf(node.Certain),
            Filter or Extend or OrderBy { Limit: null } => read.IsSubsetOf(((UnaryOperator)node).Input.Certain),

            // The empty path matches a substituted term even if the graph lacks it.
            PathPattern path => !path.Path.CanBeEmpty(),

            // Substituted variables do not count as shared.
            Minus minus => !minus.Right.Facts.Mentioned.Overlaps(variables),
            BinaryOperator join => (read | (join.Right.Facts.Mentioned & variables)).IsSubsetOf(join.Left.Certain),
            Project project => (project.Input.Facts.Mentioned & variables).IsSubsetOf(project.Variables),

            // Solutions that differ only in whether they bind a variable would become one.
            Distinct distinct => (distinct.Possible & variables).IsSubsetOf(distinct.Certain),
            Group group => variables.IsSubsetOf(VariableSet.Of(group.Keys) & group.Input.Certain),
            _ => false,
        };
    }
}
