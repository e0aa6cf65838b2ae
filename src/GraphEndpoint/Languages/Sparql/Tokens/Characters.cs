using System.Buffers;
using System.Text;

namespace GraphEndpoint.Languages.Sparql.Tokens;

/// <summary>The character classes of the grammar, on UTF-16 code units.</summary>
internal static class Characters
{
    private static readonly SearchValues<char> NotInIri = SearchValues.Create(
        "<>\"{}|^`\\ \0\x01\x02\x03\x04\x05\x06\a\b\t\n\v\f\r\x0E\x0F"
        + "\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A\x1B\x1C\x1D\x1E\x1F");

    /// <summary>PN_CHARS_BASE. The surrogates are those of U+10000 to U+EFFFF.</summary>
    public static bool StartsPrefix(char character) => character < 0x80
        ? char.IsAsciiLetter(character)
        : character is (>= '\u00C0' and <= '\u02FF' and not ('\u00D7' or '\u00F7'))
            or (>= '\u0370' and <= '\u1FFF' and not '\u037E')
            or '\u200C' or '\u200D'
            or (>= '\u2070' and <= '\u218F')
            or (>= '\u2C00' and <= '\u2FEF')
            or (>= '\u3001' and <= '\uDB7F')
            or (>= '\uDC00' and <= '\uDFFF')
            or (>= '\uF900' and <= '\uFDCF')
            or (>= '\uFDF0' and <= '\uFFFD');

    /// <summary>What a variable's name, a blank node's label or a local name can start with.</summary>
    public static bool StartsName(char character) => StartsPrefix(character) || character is '_' or (>= '0' and <= '9');

    public static bool ContinuesVariable(char character) =>
        StartsName(character) || character is '\u00B7' or (>= '\u0300' and <= '\u036F') or '\u203F' or '\u2040';

    /// <summary>PN_CHARS.</summary>
    public static bool ContinuesName(char character) => ContinuesVariable(character) || character == '-';

    /// <summary>PN_LOCAL_ESC: what a backslash can bring into a local name.</summary>
    public static bool IsEscapableInName(char character) => "_~.-!$&'()*+,;=/?#@%".Contains(character);

    /// <summary>The offset of the first character from <paramref name="start"/> on that no IRI contains, or the length.</summary>
    public static int EndOfIri(string text, int start)
    {
        var length = text.AsSpan(start).IndexOfAny(NotInIri);
        return length < 0 ? text.Length : start + length;
    }

    /// <summary>Names the character at an offset for an error message.</summary>
    public static string Describe(string text, int offset)
    {
        Rune.DecodeFromUtf16(text.AsSpan(offset), out var character, out _);
        return character.Value switch
        {
            ' ' => "a space",
            '\r' or '\n' => "a line break",
            > ' ' and < 0x7F => $"'{character}'",
            _ => $"U+{character.Value:X4}",
        };
    }
}
