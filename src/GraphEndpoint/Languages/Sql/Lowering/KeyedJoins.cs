using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>Joins on computed values, such as <c>b.V = a.V + 1</c>, which as a filter would test every pair of rows.</summary>
internal static class KeyedJoins
{
    /// <summary>The rows for which a value is not NULL, with that value as a variable.</summary>
    public static Filter Keyed(Operator rows, Variable key, Expression value) =>
        new(new Extend(rows, key, value), [Apply(Function.Bound, key)]);

    /// <summary>Joins the tables, and removes the conditions that this takes care of.</summary>
    public static Operator Lower(List<TableMatch> matches, List<ExpressionSyntax> conditions, ExpressionLowering expressions)
    {
        var context = expressions.Scope.Context;
        List<Operator>? parts = null;
        var isKeyed = false;
        conditions.RemoveAll(TryJoin);
        return isKeyed ? Join.Of(parts!.ToSeq()) : TableMatch.JoinAll(matches);

        bool TryJoin(ExpressionSyntax condition)
        {
            if (matches.Count < 2 || condition is not OperationSyntax { Operator: SqlOperator.Equal, Operands: [var left, var right] }
                || context.Comparing.KeysOf(expressions.Lower(left), expressions.Lower(right)) is not var (first, second))
            {
                return false;
            }

            parts ??= ComponentsOf(matches);
            var (one, other) = (parts.FindIndex(part => Decides(part, first)), parts.FindIndex(part => Decides(part, second)));
            if (one < 0 || other < 0 || one == other)
            {
                return false;
            }

            var key = context.CreateVariable("_key");
            var join = new Join([Keyed(parts[one], key, first), Keyed(parts[other], key, second)]);
            parts[one] = context.CheckExtent(join, condition.Offset);
            parts.RemoveAt(other);
            return isKeyed = true;
        }
    }

    private static bool Decides(Operator part, Expression value) => !value.Variables.IsEmpty && value.Variables.IsSubsetOf(part.Possible);

    /// <summary>The joins of the tables that shared variables connect.</summary>
    private static List<Operator> ComponentsOf(List<TableMatch> matches)
    {
        var components = new List<List<TableMatch>>();
        foreach (var match in matches)
        {
            var touching = components.FindAll(members => members.Exists(member => member.Variables.Overlaps(match.Variables)));
            components.RemoveAll(touching.Contains);
            components.Add([.. touching.SelectMany(members => members), match]);
        }

        return components.ConvertAll(TableMatch.JoinAll);
    }
}
