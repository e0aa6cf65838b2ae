using System.Buffers;
using System.Globalization;

namespace GraphEndpoint.Functions;

/// <summary>Reads and writes the lexical forms of xsd:float and xsd:double.</summary>
internal static class FloatingText
{
    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789+-.eE");

    public static Value Parse(string text, ValueKind kind)
    {
        double? number = text switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            "NaN" => double.NaN,
            _ when text.AsSpan().ContainsAnyExcept(NumberCharacters) => null,
            _ when kind == ValueKind.Float =>
                float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var single) ? single : null,
            _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed) ? parsed : null,
        };
        return number is null ? Value.Error : Value.OfFloating(kind, number.Value);
    }

    /// <summary>As XPath casts to a string: plainly from a millionth to below a million, and otherwise like "1.0E7".</summary>
    public static string Write(in Value value) => value.ToDouble() switch
    {
        double.NaN => "NaN",
        double.PositiveInfinity => "INF",
        double.NegativeInfinity => "-INF",
        0 and var zero => double.IsNegative(zero) ? "-0" : "0",
        _ => WriteFinite(value),
    };

    /// <summary>Without an exponent, in the fewest digits that identify the number, which must be finite and not zero.</summary>
    public static string WritePlain(in Value value) => Plain(ShortestDigits(value));

    private static string WriteFinite(in Value value)
    {
        var shortest = ShortestDigits(value);
        var (sign, digits, exponent) = shortest;
        var fraction = digits.Length > 1 ? digits[1..] : "0";
        return exponent is >= -6 and < 6
            ? Plain(shortest)
            : string.Create(CultureInfo.InvariantCulture, $"{sign}{digits[0]}.{fraction}E{exponent}");
    }

    private static string Plain(Scientific number)
    {
        var (sign, digits, exponent) = number;
        if (exponent < 0)
        {
            return $"{sign}0.{new string('0', -exponent - 1)}{digits}";
        }

        return sign + (digits.Length > exponent + 1 ? digits.Insert(exponent + 1, ".") : digits.PadRight(exponent + 1, '0'));
    }

    private static Scientific ShortestDigits(in Value value)
    {
        var number = value.ToDouble();
        var text = value.Kind == ValueKind.Float
            ? ((float)Math.Abs(number)).ToString(CultureInfo.InvariantCulture)
            : Math.Abs(number).ToString(CultureInfo.InvariantCulture);
        var marker = text.IndexOf('E');
        var mantissa = marker < 0 ? text : text[..marker];
        var exponent = marker < 0 ? 0 : int.Parse(text.AsSpan(marker + 1), CultureInfo.InvariantCulture);
        var point = mantissa.IndexOf('.');
        var digits = point < 0 ? mantissa : mantissa.Remove(point, 1);
        var leadingZeros = digits.AsSpan().IndexOfAnyExcept('0');
        return new(number < 0 ? "-" : "", digits.Trim('0'), exponent + (point < 0 ? digits.Length : point) - 1 - leadingZeros);
    }

    /// <summary>The point belongs after the first digit.</summary>
    private readonly record struct Scientific(string Sign, string Digits, int Exponent);
}
