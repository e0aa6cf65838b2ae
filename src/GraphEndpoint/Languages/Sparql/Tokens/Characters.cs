using System.Buffers;
using System.Text;
using GraphEndpoint.Formats.Reading;

namespace GraphEndpoint.Languages.Sparql.Tokens;

/// <summary>The character classes of the grammar, on UTF-16 code units.</summary>
internal static class Characters
{
    private static readonly SearchValues<char> NotInIri = SearchValues.Create(
        "<>\"{}|^`\\ \0\x01\x02\x03\x04\x05\x06\a\b\t\n\v\f\r\x0E\x0F"
        + "\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A\x1B\x1C\x1D\x1E\x1F");

    /// <summary>PN_CHARS_BASE.</summary>
    public static bool StartsPrefix(char character) => NameCharacters.StartsPrefix(character) || IsHalfOfLetter(character);

    /// <summary>What a variable's name, a blank node's label or a local name can start with.</summary>
    public static bool StartsName(char character) => NameCharacters.StartsLabel(character) || IsHalfOfLetter(character);

    /// <summary>PN_CHARS.</summary>
    public static bool ContinuesName(char character) => NameCharacters.Continues(character) || IsHalfOfLetter(character);

    public static bool ContinuesVariable(char character) => character != '-' && ContinuesName(character);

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

    /// <summary>The surrogates of U+10000 to U+EFFFF.</summary>
    private static bool IsHalfOfLetter(char character) =>
        character is (>= '\uD800' and <= '\uDB7F') or (>= '\uDC00' and <= '\uDFFF');
}
