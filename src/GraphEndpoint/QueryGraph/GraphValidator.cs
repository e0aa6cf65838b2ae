using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph;

/// <summary>Checks what the types cannot: that a query graph is well-formed. A fault is a bug in lowering or in a rule.</summary>
internal static class GraphValidator
{
    /// <summary>The first fault, or null.</summary>
    public static string? FindFault(QueryModel model)
    {
        var fault = FindFault(model.Body);
        if (fault is not null)
        {
            return fault;
        }

        var unnumbered = (model.Body.Facts.Mentioned | model.Result.Reads).FirstOrDefault(each => each.Index >= model.VariableCount);
        if (unnumbered is not null)
        {
            return $"{unnumbered} does not belong to this query";
        }

        return model.Result is SelectResult select && select.Header.Count != select.Reads.Count ? "the header repeats a variable" : null;
    }

    private static string? FindFault(Operator node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Seq<Operator> below = [.. node.GetInputs(), .. node.GetExists().Select(exists => exists.Pattern)];
        return FaultOf(node)
            ?? node.GetExpressions().SelectMany(ExpressionTree.SelfAndDescendants).Select(FaultOf).FirstOrDefault(IsFault)
            ?? below.Select(FindFault).FirstOrDefault(IsFault);
    }

    private static bool IsFault(string? fault) => fault is not null;

    private static string? FaultOf(Operator node) => node switch
    {
        VariadicOperator { Inputs.Count: < 2 } => $"a {node.GetType().Name} has fewer than two inputs",
        Filter { Conditions.IsEmpty: true } => "a Filter has no condition",
        OrderBy { Keys.IsEmpty: true } => "an OrderBy has no key",
        Slice { Offset: < 0 } or Slice { Limit: < 0 } => "a Slice is negative",
        GraphPattern pattern when pattern.Triples.Any(triple => triple.HasBlankNode) => "a triple pattern holds a blank node",
        GraphSelection { Name: Constant { Term: not Iri } } => "a graph name is no IRI",
        Values values when values.Variables.Count != values.Possible.Count => "a Values repeats a variable",
        Values values when values.Rows.Any(row => row.Count != values.Variables.Count) => "a row of a Values has the wrong length",
        Extend extend when extend.Input.Possible.Contains(extend.Variable) => $"an Extend binds {extend.Variable} a second time",
        Group group => FaultOf(group),
        Shared shared when !shared.Possible.IsSubsetOf(VariableSet.Of(shared.Columns)) => "a Shared lacks a column",
        Service service => FindFault(service.Pattern),
        _ => null,
    };

    private static string? FaultOf(Group group)
    {
        Seq<Variable> outputs = [.. group.Keys.Distinct(), .. group.Aggregates.Select(aggregate => aggregate.Result)];
        if (VariableSet.Of(outputs).Count != outputs.Count)
        {
            return "a Group binds a variable twice";
        }

        return group.Aggregates.Select(FaultOf).FirstOrDefault(fault => fault is not null);
    }

    private static string? FaultOf(Aggregate aggregate) => aggregate.Function switch
    {
        AggregateFunction.CountRows => null,
        AggregateFunction.CoalescePeriods => aggregate.Arguments.Count == 2 ? null : "ge:coalesce does not have two arguments",
        _ => aggregate.Arguments.Count == 1 ? null : "an aggregate does not have one argument",
    };

    private static string? FaultOf(Expression expression) => expression switch
    {
        Call { Function: Function.And or Function.Or, Arguments.Count: < 2 } => "a connective has fewer than two operands",
        Call { Function: Function.Bound, Arguments: not [Variable] } => "BOUND is not applied to a variable",
        _ => null,
    };
}
