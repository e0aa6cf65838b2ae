using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>Translates EXISTS and IN with a subquery, which may read the attributes of the queries around it.</summary>
internal static class SubqueryLowering
{
    public static SqlValue Lower(SubquerySyntax subquery, ExpressionLowering outer)
    {
        var context = outer.Scope.Context;
        var sought = subquery.Sought is null ? null : outer.Lower(subquery.Sought);
        var firstOwn = context.Variables.Count;
        var (rows, columns) = QueryLowering.LowerSubquery(subquery.Query, outer with { Items = [] });
        if (sought is null)
        {
            return new(new Exists(rows), SqlType.Truth) { IsNullable = false };
        }

        if (columns is not [var offered])
        {
            var offset = subquery.Query.First.Items[0].Expression.Offset;
            throw context.ErrorAt(offset, $"IN needs a subquery with one column, not {columns.Length}");
        }

        var equal = context.Comparing.Equal(sought, offered);
        if (!sought.IsNullable && !offered.IsNullable)
        {
            var identity = context.Comparing.IdentityOf(sought, offered);
            var match = IsPattern(rows) && identity is (Variable known, Variable own) && own.Index >= firstOwn
                ? rows.Rename(variable => variable == own ? known : variable)
                : new Filter(rows, [equal]);
            return new(new Exists(match), SqlType.Truth) { IsNullable = false };
        }

        // Without a match, a NULL on either side leaves the answer unknown.
        var isUnknown = new Exists(new Filter(rows, [AnyOf([Not(sought.IsNotNull), Not(offered.IsNotNull)])]));
        return new(Apply(Function.Or, new Exists(new Filter(rows, [equal])), Apply(Function.And, isUnknown, Null)), SqlType.Truth);
    }

    /// <summary>Whether fixing a variable from outside only selects among the rows.</summary>
    private static bool IsPattern(Operator rows) =>
        rows is GraphPattern or PathPattern or Values or Join or GraphSelection or Filter && rows.GetInputs().All(IsPattern);
}
