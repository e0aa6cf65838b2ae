namespace GraphEndpoint.Terms;

/// <summary>Reads and writes numbers of the form <c>unscaled / 10^scale</c> that fit a long, in UTF-8.</summary>
internal static class DecimalText
{
    /// <summary>Any number of this many digits fits a long.</summary>
    public const int MaxDigits = 18;

    /// <summary>An array, because a constant span of longs allocates on each use in unoptimized code.</summary>
    private static readonly long[] Powers =
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
        100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
        10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000,
    ];

    public static ReadOnlySpan<long> PowersOfTen => Powers;

    /// <summary>Accepts only what <see cref="Write"/> gives back: no plus, no padding, no bare point, no negative zero.</summary>
    public static bool TryParseExact(ReadOnlySpan<byte> text, out long unscaled, out int scale)
    {
        (unscaled, scale) = (0, 0);
        var isNegative = text.StartsWith((byte)'-');
        var body = isNegative ? text[1..] : text;
        if (body.Length is 0 or > MaxDigits || (body.Length > 1 && body[0] == '0' && body[1] != '.'))
        {
            return false;
        }

        for (var index = 0; index < body.Length; index++)
        {
            if (char.IsAsciiDigit((char)body[index]))
            {
                unscaled = (unscaled * 10) + body[index] - '0';
            }
            else if (body[index] == '.' && scale == 0 && index > 0 && index < body.Length - 1)
            {
                scale = body.Length - 1 - index;
            }
            else
            {
                return false;
            }
        }

        unscaled = isNegative ? -unscaled : unscaled;
        return !(isNegative && unscaled == 0);
    }

    /// <summary>Writes exactly <paramref name="scale"/> fraction digits, which may be at most <see cref="MaxDigits"/>.</summary>
    public static int Write(long unscaled, int scale, Span<byte> destination)
    {
        var length = 0;
        if (unscaled < 0)
        {
            destination[length++] = (byte)'-';
        }

        var magnitude = unscaled < 0 ? (ulong)-unscaled : (ulong)unscaled;
        var (whole, fraction) = scale == 0 ? (magnitude, 0) : Math.DivRem(magnitude, (ulong)PowersOfTen[scale]);
        var wholeDigits = CountDigits(whole);
        WriteDigits(whole, destination.Slice(length, wholeDigits));
        length += wholeDigits;
        if (scale > 0)
        {
            destination[length++] = (byte)'.';
            WriteDigits(fraction, destination.Slice(length, scale));
        }

        return length + scale;
    }

    public static int CountDigits(ulong value)
    {
        var count = 1;
        while (count <= MaxDigits && value >= (ulong)PowersOfTen[count])
        {
            count++;
        }

        return count;
    }

    /// <summary>Fills the destination, padding with zeros on the left.</summary>
    public static void WriteDigits(ulong value, Span<byte> destination)
    {
        for (var index = destination.Length - 1; index >= 0; index--)
        {
            (value, var digit) = Math.DivRem(value, 10);
            destination[index] = (byte)('0' + digit);
        }
    }
}
