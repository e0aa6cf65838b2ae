using System.Globalization;
using System.Text;

namespace GraphEndpoint.Formats.Writing;

/// <summary>The numbers and booleans of XML Schema as those of JSON, with all their digits.</summary>
internal static class JsonValues
{
    private static readonly HashSet<string> IntegerTypes =
    [
        "integer", "long", "int", "short", "byte", "unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte",
        "positiveInteger", "nonNegativeInteger", "negativeInteger", "nonPositiveInteger",
    ];

    private static ReadOnlySpan<byte> XsdNamespace => "http://www.w3.org/2001/XMLSchema#"u8;

    /// <summary>Writes nothing for other datatypes, for ill-formed text, and for what JSON has no number for, such as INF.</summary>
    public static bool TryWrite(ReadOnlySpan<byte> text, ReadOnlySpan<byte> datatype, OutputBuffer output)
    {
        var type = datatype.StartsWith(XsdNamespace) ? datatype[XsdNamespace.Length..] : [];
        if (type.SequenceEqual("boolean"u8))
        {
            var isTrue = text is [(byte)'1'] || text.SequenceEqual("true"u8);
            var isFalse = text is [(byte)'0'] || text.SequenceEqual("false"u8);
            output.Write(isTrue ? "true"u8 : isFalse ? "false"u8 : []);
            return isTrue || isFalse;
        }

        var isNumber = NotationOf(type) is { } notation && !text.Contains((byte)0)
            && double.TryParse(text, notation, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number);
        if (isNumber)
        {
            WriteNumber(text, output);
        }

        return isNumber;
    }

    private static NumberStyles? NotationOf(ReadOnlySpan<byte> type)
    {
        const NumberStyles WithPoint = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        Span<char> name = stackalloc char[24];
        Ascii.ToUtf16(type, name, out var length);
        return name[..length] switch
        {
            _ when length < type.Length => null,
            "double" or "float" => WithPoint | NumberStyles.AllowExponent,
            "decimal" => WithPoint,
            _ => IntegerTypes.GetAlternateLookup<ReadOnlySpan<char>>().Contains(name[..length]) ? NumberStyles.AllowLeadingSign : null,
        };
    }

    /// <summary>JSON allows no plus sign and no leading zero, and wants digits on both sides of a point.</summary>
    private static void WriteNumber(ReadOnlySpan<byte> text, OutputBuffer output)
    {
        output.Write(text[0] == '-' ? "-"u8 : []);
        var digits = text.TrimStart("+-"u8).TrimStart((byte)'0');
        var exponent = digits.IndexOfAny("eE"u8) is >= 0 and var found ? found : digits.Length;
        var mantissa = digits[..exponent].TrimEnd((byte)'.');
        output.Write(mantissa is [] or [(byte)'.', ..] ? "0"u8 : []);
        output.Write(mantissa);
        output.Write(digits[exponent..]);
    }
}
