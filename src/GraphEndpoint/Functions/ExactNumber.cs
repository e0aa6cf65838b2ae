using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Functions;

/// <summary>An integer or decimal: <c>unscaled / 10^scale</c>. Up to about 37 digits it needs no allocation.</summary>
internal readonly struct ExactNumber
{
    /// <summary>The most digits in a number. The bound keeps repeated squaring from running away.</summary>
    public const int MaxDigits = 1000;

    /// <summary>A quotient has this many fraction digits, and more if it needs them for as many significant digits.</summary>
    private const int QuotientDigits = 18;

    /// <summary>Leaves room to add two small numbers without overflow.</summary>
    private const int SmallBits = 125;
    private const int SmallDigits = 37;

    private static readonly Int128[] SmallPowers =
        [.. Enumerable.Range(0, SmallDigits + 1).Select(each => (Int128)BigPower(each))];
    private static readonly BigInteger Limit = BigPower(MaxDigits);

    private readonly StrongBox<BigInteger>? big;

    public ExactNumber(Int128 unscaled, int scale) => (Small, Scale) = (unscaled, scale);

    public ExactNumber(BigInteger unscaled, int scale)
    {
        Scale = scale;
        if (BigInteger.Abs(unscaled).GetBitLength() <= SmallBits)
        {
            Small = (Int128)unscaled;
        }
        else
        {
            big = new(unscaled);
        }
    }

    /// <summary>The unscaled digits, if <see cref="IsSmall"/>.</summary>
    public Int128 Small { get; }

    public int Scale { get; }

    public bool IsSmall => big is null;

    public bool IsTooLarge => Scale > MaxDigits || (big is not null && BigInteger.Abs(big.Value) >= Limit);

    public int Sign => big is null ? Int128.Sign(Small) : big.Value.Sign;

    private BigInteger Unscaled => big is null ? Small : big.Value;

    public static ExactNumber operator -(in ExactNumber number) =>
        number.IsSmall ? new(-number.Small, number.Scale) : new(-number.Unscaled, number.Scale);

    public static ExactNumber operator +(in ExactNumber left, in ExactNumber right)
    {
        var scale = Math.Max(left.Scale, right.Scale);
        if (left.TryRescale(scale, out var first)
            && right.TryRescale(scale, out var second)
            && BitsOf(first + second) <= SmallBits)
        {
            return new(first + second, scale);
        }

        return new(left.Rescale(scale) + right.Rescale(scale), scale);
    }

    public static ExactNumber operator *(in ExactNumber left, in ExactNumber right) =>
        left.IsSmall && right.IsSmall && BitsOf(left.Small) + BitsOf(right.Small) <= SmallBits
            ? new(left.Small * right.Small, left.Scale + right.Scale)
            : new(left.Unscaled * right.Unscaled, left.Scale + right.Scale);

    /// <summary>Rounds half away from zero. The divisor must not be zero.</summary>
    public static ExactNumber operator /(in ExactNumber left, in ExactNumber right)
    {
        var leadingZeros = Math.Max(0, right.Magnitude() - left.Magnitude());
        var scale = Math.Min(MaxDigits, Math.Max(QuotientDigits + leadingZeros, left.Scale));
        return right.IsSmall && left.TryRescale(scale + right.Scale, out var dividend)
            ? new(DivideRounded(dividend, right.Small), scale)
            : new(DivideRounded(left.Rescale(scale + right.Scale), right.Unscaled), scale);
    }

    public static int Compare(in ExactNumber left, in ExactNumber right)
    {
        var scale = Math.Max(left.Scale, right.Scale);
        return left.TryRescale(scale, out var first) && right.TryRescale(scale, out var second)
            ? first.CompareTo(second)
            : left.Rescale(scale).CompareTo(right.Rescale(scale));
    }

    /// <summary>Whether the text is a lexical form of xsd:decimal, or without a point, of xsd:integer.</summary>
    public static bool IsWellFormed(ReadOnlySpan<char> text, bool allowPoint)
    {
        Split(text, out var whole, out var fraction);
        return whole.Length + fraction.Length > 0
            && (allowPoint || !text.Contains('.'))
            && !whole.ContainsAnyExceptInRange('0', '9')
            && !fraction.ContainsAnyExceptInRange('0', '9');
    }

    public static bool TryParse(ReadOnlySpan<char> text, bool allowPoint, out ExactNumber number)
    {
        number = default;
        Split(text, out var whole, out var fraction);
        whole = whole.TrimStart('0');
        var digits = whole.Length + fraction.Length;
        if (digits > MaxDigits || !IsWellFormed(text, allowPoint))
        {
            return false;
        }

        number = digits <= SmallDigits
            ? new((ParseSmall(whole) * SmallPowers[fraction.Length]) + ParseSmall(fraction), fraction.Length)
            : new(BigInteger.Parse(string.Concat(whole, fraction), CultureInfo.InvariantCulture), fraction.Length);
        number = text[0] == '-' ? -number : number;
        return true;
    }

    /// <summary>Every digit of a finite double.</summary>
    public static ExactNumber Of(double number)
    {
        if (double.IsInteger(number))
        {
            return Math.Abs(number) < long.MaxValue ? new((Int128)(long)number, 0) : new(new BigInteger(number), 0);
        }

        // Halving n times is multiplying by 5^n and moving the point n places.
        var halvings = 52 - Math.ILogB(number);
        return new((long)Math.ScaleB(number, halvings) * BigInteger.Pow(5, halvings), halvings);
    }

    public ExactNumber Floor() => IsSmall && Scale <= SmallDigits
        ? new(DivideDown(Small, SmallPowers[Scale]), 0)
        : new(DivideDown(Unscaled, BigPower(Scale)), 0);

    public ExactNumber Ceiling() => -(-this).Floor();

    public ExactNumber Truncate() => Sign < 0 ? Ceiling() : Floor();

    /// <summary>Halves go towards positive infinity.</summary>
    public ExactNumber Round() => (this + new ExactNumber((Int128)5, 1)).Floor();

    /// <summary>The same value with the fewest fraction digits, but at least <paramref name="minimumScale"/>.</summary>
    public ExactNumber Trim(int minimumScale)
    {
        if (Scale < minimumScale)
        {
            return this + new ExactNumber(Int128.Zero, minimumScale);
        }

        var scale = Scale;
        return IsSmall
            ? new(DropZeros(Small, exponent => SmallPowers[exponent], ref scale, minimumScale), scale)
            : new(DropZeros(Unscaled, BigPower, ref scale, minimumScale), scale);
    }

    // Where both operands of the division are exact, it rounds correctly; elsewhere only parsing does.
    public double ToDouble() => IsSmall && BitsOf(Small) <= 53 && Scale <= DecimalText.MaxDigits
        ? (double)(long)Small / DecimalText.PowersOfTen[Scale]
        : ParseAs<double>();

    public float ToSingle() => IsSmall && BitsOf(Small) <= 24 && Scale <= 10
        ? (float)(long)Small / DecimalText.PowersOfTen[Scale]
        : ParseAs<float>();

    /// <summary>With exactly <see cref="Scale"/> fraction digits.</summary>
    public override string ToString()
    {
        var digits = IsSmall
            ? Int128.Abs(Small).ToString(CultureInfo.InvariantCulture)
            : BigInteger.Abs(Unscaled).ToString(CultureInfo.InvariantCulture);
        var unsigned = Scale == 0 ? digits : digits.PadLeft(Scale + 1, '0').Insert(Math.Max(1, digits.Length - Scale), ".");
        return Sign < 0 ? "-" + unsigned : unsigned;
    }

    private static void Split(ReadOnlySpan<char> text, out ReadOnlySpan<char> whole, out ReadOnlySpan<char> fraction)
    {
        var body = text is ['+' or '-', ..] ? text[1..] : text;
        var point = body.IndexOf('.');
        whole = point < 0 ? body : body[..point];
        fraction = point < 0 ? default : body[(point + 1)..];
    }

    private static Int128 ParseSmall(ReadOnlySpan<char> digits) =>
        digits.IsEmpty ? 0 : Int128.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);

    private static BigInteger BigPower(int exponent) => BigInteger.Pow(10, exponent);

    private static int BitsOf(Int128 value) => 128 - (int)Int128.LeadingZeroCount(Int128.Abs(value));

    private static T DivideDown<T>(T dividend, T divisor)
        where T : IBinaryInteger<T>
    {
        var (quotient, remainder) = T.DivRem(dividend, divisor);
        return T.IsNegative(remainder) ? quotient - T.One : quotient;
    }

    private static T DivideRounded<T>(T dividend, T divisor)
        where T : IBinaryInteger<T>
    {
        var (quotient, remainder) = T.DivRem(dividend, divisor);
        if (T.Abs(remainder + remainder) < T.Abs(divisor))
        {
            return quotient;
        }

        return T.IsNegative(dividend) == T.IsNegative(divisor) ? quotient + T.One : quotient - T.One;
    }

    private static T DropZeros<T>(T unscaled, Func<int, T> powerOfTen, ref int scale, int minimumScale)
        where T : IBinaryInteger<T>
    {
        // An exact quotient ends in many zeros, so they go in large steps first.
        for (var step = 16; step > 0; step /= 2)
        {
            var power = powerOfTen(step);
            while (scale - step >= minimumScale && T.IsEvenInteger(unscaled) && T.IsZero(unscaled % power))
            {
                unscaled /= power;
                scale -= step;
            }
        }

        return unscaled;
    }

    /// <summary>The place of the first significant digit: 1 for units, 0 for tenths.</summary>
    private int Magnitude()
    {
        if (!IsSmall)
        {
            return BigInteger.Abs(Unscaled).ToString(CultureInfo.InvariantCulture).Length - Scale;
        }

        // The fraction stands for the logarithm of 2, which makes this at most one digit short.
        var digits = BitsOf(Small) * 1233 / 4096;
        return (Int128.Abs(Small) < SmallPowers[digits] ? digits : digits + 1) - Scale;
    }

    private bool TryRescale(int scale, out Int128 unscaled)
    {
        unscaled = Small;
        var shift = scale - Scale;
        if (shift == 0 || !IsSmall)
        {
            return IsSmall;
        }

        if (shift > SmallDigits || BitsOf(Small) + BitsOf(SmallPowers[shift]) > SmallBits)
        {
            return false;
        }

        unscaled *= SmallPowers[shift];
        return true;
    }

    private BigInteger Rescale(int scale) => Unscaled * BigPower(scale - Scale);

    private T ParseAs<T>()
        where T : IFloatingPoint<T>
    {
        Span<char> buffer = stackalloc char[64];
        return IsSmall && buffer.TryWrite(CultureInfo.InvariantCulture, $"{Small}E-{Scale}", out var length)
            ? T.Parse(buffer[..length], NumberStyles.Float, CultureInfo.InvariantCulture)
            : T.Parse(ToString(), NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
