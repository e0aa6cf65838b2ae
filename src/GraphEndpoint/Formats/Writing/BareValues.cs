namespace GraphEndpoint.Formats.Writing;

/// <summary>Turtle's numbers and booleans, which need neither quotes nor datatype.</summary>
internal static class BareValues
{
    private static ReadOnlySpan<byte> XsdNamespace => "http://www.w3.org/2001/XMLSchema#"u8;

    /// <summary>Whether the bare text is read as this very literal: <c>1</c> is not the decimal "1", nor the boolean.</summary>
    public static bool ReadsBack(ReadOnlySpan<byte> text, ReadOnlySpan<byte> datatype) =>
        datatype.StartsWith(XsdNamespace) && TypeOf(text) is { IsEmpty: false } type
        && type.SequenceEqual(datatype[XsdNamespace.Length..]);

    public static bool IsNumber(ReadOnlySpan<byte> text) => TypeOf(text) is { IsEmpty: false } type && !type.SequenceEqual("boolean"u8);

    private static ReadOnlySpan<byte> TypeOf(ReadOnlySpan<byte> text)
    {
        if (text.SequenceEqual("true"u8) || text.SequenceEqual("false"u8))
        {
            return "boolean"u8;
        }

        var exponent = text.IndexOfAny((byte)'e', (byte)'E');
        if (exponent >= 0)
        {
            var mantissa = Unsigned(text[..exponent]);
            return (IsDigits(mantissa) || IsDecimal(mantissa)) && IsDigits(Unsigned(text[(exponent + 1)..])) ? "double"u8 : [];
        }

        if (IsDigits(Unsigned(text)))
        {
            return "integer"u8;
        }

        return IsDecimal(Unsigned(text)) ? "decimal"u8 : [];
    }

    private static ReadOnlySpan<byte> Unsigned(ReadOnlySpan<byte> text) =>
        text is [(byte)'+' or (byte)'-', ..] ? text[1..] : text;

    private static bool IsDigits(ReadOnlySpan<byte> text) =>
        !text.IsEmpty && !text.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    private static bool IsDecimal(ReadOnlySpan<byte> text)
    {
        var point = text.IndexOf((byte)'.');
        return point >= 0 && (point == 0 || IsDigits(text[..point])) && IsDigits(text[(point + 1)..]);
    }
}
