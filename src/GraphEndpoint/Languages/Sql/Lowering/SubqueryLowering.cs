using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>Translates EXISTS and IN with a subquery, which may read the attributes of the queries around it.</summary>
internal sealed class SubqueryLowering
{
    private readonly SqlContext context;
    private readonly SqlValue? sought;
    private readonly SqlValue offered;
    private readonly Operator rows;

    /// <summary>Earlier variables belong to the queries around the subquery.</summary>
    private readonly int firstOwn;

    public SubqueryLowering(SubquerySyntax subquery, ExpressionLowering outer)
    {
        context = outer.Scope.Context;
        sought = subquery.Sought is null ? null : outer.Lower(subquery.Sought);
        firstOwn = context.Variables.Count;
        (rows, var columns) = QueryLowering.LowerSubquery(subquery.Query, outer with { Items = [] });
        offered = sought is null || columns.Length == 1 ? columns[0] : throw context.ErrorAt(
            subquery.Query.First.Items[0].Expression.Offset, $"IN needs a subquery with one column, not {columns.Length}");
    }

    public SqlValue ToValue()
    {
        if (sought is null)
        {
            return new(new Exists(rows), SqlType.Truth) { IsNullable = false };
        }

        var match = new Exists(WithSharedVariable(sought) ?? new Filter(rows, [context.Comparing.Equal(sought, offered)]));
        if (!sought.IsNullable && !offered.IsNullable)
        {
            return new(match, SqlType.Truth) { IsNullable = false };
        }

        // Without a match, a NULL on either side leaves the answer unknown.
        var isUnknown = new Exists(new Filter(rows, [AnyOf([Not(sought.IsNotNull), Not(offered.IsNotNull)])]));
        return new(Apply(Function.Or, match, Apply(Function.And, isUnknown, Null)), SqlType.Truth);
    }

    /// <summary>The rows for which the test holds. A subquery that cannot be looked into is computed once, if it stands alone.</summary>
    public Operator Restrict(Operator input)
    {
        var standsAlone = (rows.Facts.Mentioned | offered.Expression.Variables).All(variable => variable.Index >= firstOwn);
        if (sought is null || !standsAlone || WithSharedVariable(sought) is not null
            || context.Comparing.KeysOf(sought, offered) is not var (wanted, given))
        {
            return new Filter(input, [ToValue().Expression]);
        }

        var key = context.CreateVariable("_key");
        return new Join([KeyedJoins.Keyed(input, key, wanted), new Distinct(new Project(KeyedJoins.Keyed(rows, key, given), [key]))]);
    }

    /// <summary>Whether fixing a variable from outside only selects among the rows.</summary>
    private static bool CanFix(Operator node, Variable variable) => node switch
    {
        GraphPattern or PathPattern or Values => true,
        Join or GraphSelection or Filter => node.GetInputs().All(input => CanFix(input, variable)),
        Group group => group.Keys.Contains(variable) && CanFix(group.Input, variable),
        _ => false,
    };

    /// <summary>The rows with the sought variable in the place of their column, so that it can be looked up.</summary>
    private Operator? WithSharedVariable(SqlValue value) =>
        !value.IsNullable && !offered.IsNullable && context.Comparing.IdentityOf(value, offered) is (Variable known, Variable own)
        && own.Index >= firstOwn && CanFix(rows, own) && !rows.Facts.Mentioned.Contains(known)
            ? rows.Rename(variable => variable == own ? known : variable)
            : null;
}
