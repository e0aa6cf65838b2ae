namespace GraphEndpoint.Functions;

/// <summary>The numeric operators and functions, with XPath's type promotion.</summary>
internal static class Arithmetic
{
    public static Value Add(in Value left, in Value right) => Promote(left, right) switch
    {
        ValueKind.Error => Value.Error,
        <= ValueKind.Decimal and var kind => Value.OfExact(kind, left.Exact + right.Exact),
        var kind => Value.OfFloating(kind, left.ToFloating(kind) + right.ToFloating(kind)),
    };

    public static Value Subtract(in Value left, in Value right) => Promote(left, right) switch
    {
        ValueKind.Error => Value.Error,
        <= ValueKind.Decimal and var kind => Value.OfExact(kind, left.Exact + -right.Exact),
        var kind => Value.OfFloating(kind, left.ToFloating(kind) - right.ToFloating(kind)),
    };

    public static Value Multiply(in Value left, in Value right) => Promote(left, right) switch
    {
        ValueKind.Error => Value.Error,
        <= ValueKind.Decimal and var kind => Value.OfExact(kind, left.Exact * right.Exact),
        var kind => Value.OfFloating(kind, left.ToFloating(kind) * right.ToFloating(kind)),
    };

    public static Value Divide(in Value left, in Value right) => Promote(left, right) switch
    {
        ValueKind.Error => Value.Error,
        <= ValueKind.Decimal when right.Exact.Sign == 0 => Value.Error,
        <= ValueKind.Decimal => Value.OfExact(ValueKind.Decimal, (left.Exact / right.Exact).Trim(minimumScale: 1)),
        var kind => Value.OfFloating(kind, left.ToFloating(kind) / right.ToFloating(kind)),
    };

    public static Value Plus(in Value value) => Apply(value, number => number, number => number);

    public static Value Negate(in Value value) => Apply(value, number => -number, number => -number);

    public static Value Abs(in Value value) => Apply(value, number => number.Sign < 0 ? -number : number, Math.Abs);

    public static Value Ceiling(in Value value) => Apply(value, number => number.Ceiling(), Math.Ceiling);

    public static Value Floor(in Value value) => Apply(value, number => number.Floor(), Math.Floor);

    public static Value Round(in Value value) => Apply(value, number => number.Round(), RoundHalfUp);

    /// <summary>Adding a half first would be wrong just below a half, and for large odd numbers.</summary>
    public static double RoundHalfUp(double number)
    {
        var floor = Math.Floor(number);
        return Math.CopySign(number - floor >= 0.5 ? floor + 1 : floor, number);
    }

    /// <summary>The kind in which two numbers meet; an error unless both are numbers.</summary>
    public static ValueKind Promote(in Value left, in Value right)
    {
        if (!left.IsNumeric || !right.IsNumeric)
        {
            return ValueKind.Error;
        }

        return left.Kind > right.Kind ? left.Kind : right.Kind;
    }

    private static Value Apply(in Value value, Func<ExactNumber, ExactNumber> exact, Func<double, double> floating)
    {
        if (value.IsExact)
        {
            return Value.OfExact(value.Kind, exact(value.Exact));
        }

        return value.IsNumeric ? Value.OfFloating(value.Kind, floating(value.ToDouble())) : Value.Error;
    }
}
