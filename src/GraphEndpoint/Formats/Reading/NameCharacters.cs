using System.Buffers;

namespace GraphEndpoint.Formats.Reading;

/// <summary>The characters of prefixes, local names and blank node labels (Turtle, section 6.5).</summary>
internal static class NameCharacters
{
    /// <summary>The part of PN_CHARS that is ASCII.</summary>
    public static readonly SearchValues<byte> Ascii =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"u8);

    /// <summary>PN_CHARS_BASE.</summary>
    public static bool StartsPrefix(int character) => character
        is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z')
        or (>= 0xC0 and <= 0x2FF and not (0xD7 or 0xF7)) or (>= 0x370 and <= 0x1FFF and not 0x37E)
        or 0x200C or 0x200D or (>= 0x2070 and <= 0x218F) or (>= 0x2C00 and <= 0x2FEF) or (>= 0x3001 and <= 0xD7FF)
        or (>= 0xF900 and <= 0xFDCF) or (>= 0xFDF0 and <= 0xFFFD) or (>= 0x10000 and <= 0xEFFFF);

    /// <summary>PN_CHARS_U or a digit.</summary>
    public static bool StartsLabel(int character) => StartsPrefix(character) || character is '_' or (>= '0' and <= '9');

    /// <summary>PN_CHARS.</summary>
    public static bool Continues(int character) =>
        StartsLabel(character) || character is '-' or 0xB7 or (>= 0x300 and <= 0x36F) or 0x203F or 0x2040;
}
