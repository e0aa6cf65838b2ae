using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading;

/// <summary>A place in UTF-8 text whose lines end in LF, CRLF or CR.</summary>
/// <param name="Line">Counted from 1.</param>
/// <param name="Column">Counted from 1, in characters.</param>
/// <param name="FollowsReturn">Whether the byte before is a CR, so that an LF here starts no further line.</param>
internal readonly record struct TextPosition(long Line, long Column, bool FollowsReturn = false)
{
    public static TextPosition Start => new(1, 1);

    /// <summary>The position behind <paramref name="text"/>, which starts here.</summary>
    public TextPosition After(ReadOnlySpan<byte> text)
    {
        var lastBreak = text.LastIndexOfAny((byte)'\n', (byte)'\r');
        if (lastBreak < 0)
        {
            return text.IsEmpty ? this : new(Line, Column + CountCharacters(text));
        }

        var breaks = text.Count((byte)'\n') - (FollowsReturn && text[0] == '\n' ? 1 : 0);
        if (text.Contains((byte)'\r'))
        {
            breaks += text.Count((byte)'\r') - text.Count("\r\n"u8);
        }

        return new(Line + breaks, 1 + CountCharacters(text[(lastBreak + 1)..]), text[^1] == '\r');
    }

    public SyntaxException Error(string reason, string sourceName) => new(reason, sourceName, Line, Column);

    private static int CountCharacters(ReadOnlySpan<byte> text)
    {
        if (Ascii.IsValid(text))
        {
            return text.Length;
        }

        var count = 0;
        foreach (var unit in text)
        {
            count += (unit & 0xC0) == 0x80 ? 0 : 1;
        }

        return count;
    }
}
