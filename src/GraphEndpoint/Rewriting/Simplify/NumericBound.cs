using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Simplify;

/// <summary>A comparison of a variable with an integer or a decimal. Where it is true, the variable is a number other than NaN.</summary>
internal readonly record struct NumericBound(Variable Variable, Function Function, Value Limit)
{
    /// <summary>Conditions are compared in pairs only up to this many.</summary>
    public const int MostConditions = 64;

    public static NumericBound? Of(Expression condition) =>
        condition is Call { Function: Function.Equal or (>= Function.Less and <= Function.GreaterOrEqual) } call
        && call.Arguments is [Variable variable, Constant constant]
        && Value.Of(constant.Term) is { IsExact: true } limit
            ? new(variable, call.Function, limit)
            : null;

    /// <summary>Whether no exact number meets this bound while its meeting the other is <paramref name="meetsOther"/>.</summary>
    public bool RulesOutExactly(NumericBound other, bool meetsOther) =>
        Variable == other.Variable && RulesOut(other, meetsOther, ExactNumber.Compare(Limit.Exact, other.Limit.Exact));

    /// <summary>The same for floats and doubles, against which both limits are rounded and may become one.</summary>
    public bool RulesOutRounded(NumericBound other, bool meetsOther) =>
        RulesOut(other, meetsOther, Limit.ToFloating(ValueKind.Float).CompareTo(other.Limit.ToFloating(ValueKind.Float)))
        && RulesOut(other, meetsOther, Limit.ToDouble().CompareTo(other.Limit.ToDouble()));

    /// <summary>Only the order of the limits matters, so it is enough to put them at 0 and ±2 and try the numbers around.</summary>
    private bool RulesOut(NumericBound other, bool meetsOther, int orderOfLimits)
    {
        for (var number = -3; number <= 3; number++)
        {
            if (IsMetBy(number) && other.IsMetBy(number + (2 * Math.Sign(orderOfLimits))) == meetsOther)
            {
                return false;
            }
        }

        return true;
    }

    private bool IsMetBy(int distance) => Function switch
    {
        Function.Less => distance < 0,
        Function.LessOrEqual => distance <= 0,
        Function.Greater => distance > 0,
        Function.GreaterOrEqual => distance >= 0,
        _ => distance == 0,
    };
}
