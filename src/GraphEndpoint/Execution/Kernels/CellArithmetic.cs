using System.Runtime.CompilerServices;
using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Kernels;

/// <summary><see cref="Arithmetic"/> and the casts between numbers, for as long as the digits fit a cell.</summary>
internal static class CellArithmetic
{
    /// <summary>A quotient that does not end within so many more digits is deferred.</summary>
    private const int QuotientDigits = 6;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Cell Apply(Function function, Cell left, Cell right)
    {
        if (!left.IsNumeric || !right.IsNumeric)
        {
            return left.IsUnknown || right.IsUnknown ? Cell.Deferred : Cell.Error;
        }

        var kind = left.Kind > right.Kind ? left.Kind : right.Kind;
        if (kind >= CellKind.Float)
        {
            var (first, second) = (left.ToFloating(kind), right.ToFloating(kind));
            return Cell.OfFloating(kind, function switch
            {
                Function.Add => first + second,
                Function.Subtract => first - second,
                Function.Multiply => first * second,
                _ => first / second,
            });
        }

        return function switch
        {
            Function.Multiply => Cell.OfExact(kind, Multiply(left.Bits, right.Bits), left.Scale + right.Scale),
            Function.Divide => Divide(left, right),
            _ when left.Scale != right.Scale => AddUnlike(left, function == Function.Add ? right : right with { Bits = -right.Bits }),
            _ => Cell.OfExact(kind, function == Function.Add ? left.Bits + right.Bits : left.Bits - right.Bits, left.Scale),
        };
    }

    public static Cell Apply(Function function, Cell number)
    {
        if (number.Kind >= CellKind.Float)
        {
            return Cell.OfFloating(number.Kind, function switch
            {
                Function.UnaryMinus => -number.Floating,
                Function.Abs => Math.Abs(number.Floating),
                Function.Ceil => Math.Ceiling(number.Floating),
                Function.Floor => Math.Floor(number.Floating),
                Function.Round => Arithmetic.RoundHalfUp(number.Floating),
                _ => number.Floating,
            });
        }

        return function switch
        {
            _ when !number.IsNumeric => number.IsUnknown ? Cell.Deferred : Cell.Error,
            Function.UnaryMinus => number with { Bits = -number.Bits },
            Function.Abs => number with { Bits = Math.Abs(number.Bits) },
            _ when function == Function.UnaryPlus || number.Scale == 0 => number,
            Function.Ceil => new(number.Kind, -Floor(-number.Bits, number.Scale)),
            Function.Floor => new(number.Kind, Floor(number.Bits, number.Scale)),
            _ => new(number.Kind, Floor(number.Bits + (DecimalText.PowersOfTen[number.Scale] / 2), number.Scale)),
        };
    }

    /// <summary>To one of the numeric kinds.</summary>
    public static Cell Cast(Cell value, CellKind kind) => kind switch
    {
        _ when !value.IsNumeric => value.Kind == CellKind.Error ? value : Cell.Deferred,
        >= CellKind.Float => Cell.OfFloating(kind, value.ToFloating(kind)),
        CellKind.Integer when value.IsExact =>
            Cell.OfInteger(value.Scale == 0 ? value.Bits : value.Bits / DecimalText.PowersOfTen[value.Scale]),
        CellKind.Integer when Math.Abs(value.Floating) < Cell.Limit => Cell.OfInteger((long)value.Floating),
        CellKind.Decimal when value.IsExact => Trimmed(value.Bits, value.Scale),
        _ => Cell.Deferred,
    };

    public static int CompareExact(Cell left, Cell right) => left.Scale == right.Scale
        ? left.Bits.CompareTo(right.Bits)
        : Math.BigMul(left.Bits, DecimalText.PowersOfTen[right.Scale])
            .CompareTo(Math.BigMul(right.Bits, DecimalText.PowersOfTen[left.Scale]));

    /// <summary>A product that overflows is beyond the limit of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Multiply(long left, long right) => Math.Abs((double)left * right) < Cell.Limit ? left * right : long.MaxValue;

    private static Cell AddUnlike(Cell left, Cell right)
    {
        var (coarse, fine) = left.Scale < right.Scale ? (left, right) : (right, left);
        var rescaled = Multiply(coarse.Bits, DecimalText.PowersOfTen[fine.Scale - coarse.Scale]);
        return Math.Abs(rescaled) < Cell.Limit ? Cell.OfExact(CellKind.Decimal, rescaled + fine.Bits, fine.Scale) : Cell.Deferred;
    }

    private static Cell Divide(Cell left, Cell right)
    {
        if (right.Bits == 0)
        {
            return Cell.Error;
        }

        var dividend = Multiply(left.Bits, DecimalText.PowersOfTen[QuotientDigits]);
        var (quotient, remainder) = Math.DivRem(dividend, right.Bits);
        var scale = left.Scale + QuotientDigits - right.Scale;
        return dividend != long.MaxValue && remainder == 0 && scale is >= 0 and <= DecimalText.MaxDigits
            ? Trimmed(quotient, scale)
            : Cell.Deferred;
    }

    /// <summary>A decimal with the fewest fraction digits, but at least one.</summary>
    private static Cell Trimmed(long unscaled, int scale)
    {
        while (scale > 1 && unscaled % 10 == 0)
        {
            (unscaled, scale) = (unscaled / 10, scale - 1);
        }

        return scale == 0 ? Cell.OfExact(CellKind.Decimal, Multiply(unscaled, 10), 1) : Cell.OfExact(CellKind.Decimal, unscaled, scale);
    }

    private static long Floor(long unscaled, int scale)
    {
        var (quotient, remainder) = Math.DivRem(unscaled, DecimalText.PowersOfTen[scale]);
        return remainder < 0 ? quotient - 1 : quotient;
    }
}
