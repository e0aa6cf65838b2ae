using System.Buffers;

namespace GraphEndpoint.Formats.Writing;

/// <summary>Spells blank node labels so that every syntax accepts them, and different labels stay different.</summary>
internal static class BlankNodeLabels
{
    private static readonly SearchValues<byte> NameBytes =
        SearchValues.Create("-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"u8);

    private static ReadOnlySpan<byte> HexMarker => "x-"u8;

    /// <summary>Whether Turtle takes the text, unescaped, both as a label and after a prefix.</summary>
    public static bool IsPlainName(ReadOnlySpan<byte> text) =>
        !text.IsEmpty && text[0] != '-' && !text.ContainsAnyExcept(NameBytes);

    public static void Write(ReadOnlySpan<byte> label, OutputBuffer output)
    {
        if (IsPlainName(label) && !label.StartsWith(HexMarker))
        {
            output.Write(label);
            return;
        }

        output.Write(HexMarker);
        Convert.TryToHexStringLower(label, output.GetSpan(label.Length * 2), out var length);
        output.Advance(length);
    }

    public static void WritePrefixed(ReadOnlySpan<byte> label, OutputBuffer output)
    {
        output.Write("_:"u8);
        Write(label, output);
    }
}
