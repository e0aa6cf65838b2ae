using System.Runtime.CompilerServices;

namespace GraphEndpoint.QueryGraph;

internal static class Renaming
{
    /// <summary>Replaces every variable, one for one. Equal operators are asked about their variables in the same order.</summary>
    public static Operator Rename(this Operator node, Func<Variable, Variable> rename)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        node = node.WithInputs(node.GetInputs().Map(input => input.Rename(rename)));
        node = node.WithExpressions(node.GetExpressions().Map(expression => expression.Rename(rename)));
        return node switch
        {
            GraphPattern pattern => pattern with { Triples = pattern.Triples.Map(triple => triple.Map(Of)) },
            PathPattern path => path with { Subject = Of(path.Subject), Object = Of(path.Object) },
            Values values => values with { Variables = values.Variables.Map(rename.Invoke) },
            Extend extend => extend with { Variable = rename(extend.Variable) },
            GraphSelection selection => selection with { Name = Of(selection.Name) },
            Service service => service with { Endpoint = Of(service.Endpoint), Pattern = service.Pattern.Rename(rename) },
            Group group => group with
            {
                Keys = group.Keys.Map(rename.Invoke),
                Aggregates = group.Aggregates.Map(aggregate => aggregate with { Result = rename(aggregate.Result) }),
            },
            Project project => project with { Variables = VariableSet.Of(project.Variables.Select(rename)) },
            Shared shared => shared with { Columns = shared.Columns.Map(rename.Invoke) },
            _ => node,
        };

        Atom Of(Atom atom) => atom is Variable variable ? rename(variable) : atom;
    }

    public static Expression Rename(this Expression expression, Func<Variable, Variable> rename) => expression switch
    {
        Variable variable => rename(variable),
        Exists exists => new Exists(exists.Pattern.Rename(rename)),
        _ => expression.MapArguments(argument => argument.Rename(rename)),
    };

    /// <summary>Puts atoms in the place of variables. Each that changes must be bound by the pattern, and in none of its EXISTS.</summary>
    public static GraphPattern Replace(this GraphPattern pattern, Func<Variable, Atom> replace)
    {
        var triples = pattern.Triples.Map(triple => triple.Map(atom => atom is Variable variable ? replace(variable) : atom));
        return new(triples, pattern.Constraints.Map(In));

        Expression In(Expression expression) => expression switch
        {
            Variable variable => replace(variable),
            Call { Function: Function.Bound, Arguments: [Variable variable] } when replace(variable) != variable => Constant.True,
            _ => expression.MapArguments(In),
        };
    }
}
