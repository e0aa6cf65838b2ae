using System.Runtime.CompilerServices;

namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>Replaces what only a query graph can say by operators that SPARQL has a syntax for.</summary>
internal sealed class StandardForm(VariableFactory variables)
{
    public Operator Of(Operator body) => Convert(Convert(body, [], (node, _) => Unshared(node)), [], Standard);

    /// <summary>Converts each operator before those below it, telling it what an enclosing EXISTS may have substituted.</summary>
    private static Operator Convert(Operator node, VariableSet substituted, Func<Operator, VariableSet, Operator> convert)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        node = convert(node, substituted);
        if (node is Service service)
        {
            return service with { Pattern = Convert(service.Pattern, substituted, convert) };
        }

        var expressions = node.GetExpressions().Map(expression => expression.MapExists(
            exists => new Exists(Convert(exists.Pattern, substituted | Usage.SeenByExpressions(node), convert))));
        return node.WithExpressions(expressions).WithInputs(node.GetInputs().Map(input => Convert(input, substituted, convert)));
    }

    /// <summary>Two bindings with something between them must stay apart, or they would share the nodes of BNODE.</summary>
    private static Operator Unshared(Operator node) => node switch
    {
        Shared shared => Unshared(shared.Input),
        Extend { Input: Shared shared } extend when Unshared(shared) is Extend inner =>
            extend with { Input = new Join([inner, GraphPattern.Unit]) },
        _ => node,
    };

    private static Filter AsExists(SemiJoin join, Operator right)
    {
        Expression test = new Exists(Filter.Of(right, join.Conditions));
        return new Filter(join.Left, [join.IsAnti ? new Call(Function.Not, [test]) : test]);
    }

    /// <summary>COUNT(DISTINCT *) compares all that is in scope, which includes what a rule has stopped hiding.</summary>
    private static Group WithOnlyWhatItReads(Group group)
    {
        var read = VariableSet.Of(group.Keys) | VariableSet.UnionOf(group.GetExpressions(), argument => argument.Variables);
        return group with { Input = new Project(group.Input, read) };
    }

    private Operator Standard(Operator node, VariableSet substituted) => node switch
    {
        SemiJoin join when join.Right.Facts.IsStable && join.Right.SubstitutionIsJoin(join.Left.Possible) => AsExists(join, join.Right),
        SemiJoin { IsAnti: true, Conditions.IsEmpty: true } join when !((join.Left.Certain & join.Right.Certain) - substituted).IsEmpty =>
            new Minus(join.Left, join.Right),
        SemiJoin { IsAnti: true } join => AsOptional(join),
        SemiJoin join => AsExists(join, RenamedApart(join.Right, join.Left.Possible - substituted)),
        Group group when group.Aggregates.Any(each => each is { Function: AggregateFunction.CountRows, Distinct: true }) =>
            WithOnlyWhatItReads(group),
        _ => node,
    };

    /// <summary>The left solutions that OPTIONAL leaves without the mark of a partner.</summary>
    private Project AsOptional(SemiJoin join)
    {
        var mark = variables.Create("_matched");
        var marked = new LeftJoin(join.Left, new Extend(join.Right, mark, Constant.True), join.Conditions);
        return new Project(new Filter(marked, [new Call(Function.Not, [new Call(Function.Bound, [mark])])]), join.Possible);
    }

    /// <summary>Keeps the outer values out of a pattern until its end, where binding the variables tests for compatibility.</summary>
    private Operator RenamedApart(Operator pattern, VariableSet outer)
    {
        var renamed = outer.Where(variable => !pattern.SubstitutionIsJoin([variable]))
            .ToDictionary(variable => variable, variable => variables.Create(variable.Name));
        return renamed.Where(pair => pattern.Possible.Contains(pair.Key)).Aggregate(
            pattern.Rename(variable => renamed.GetValueOrDefault(variable, variable)),
            (input, pair) => new Extend(input, pair.Key, pair.Value));
    }
}
