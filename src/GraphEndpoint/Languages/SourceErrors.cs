using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages;

/// <summary>Turns an offset into a request's text into an error with its line, its column and an excerpt.</summary>
internal static class SourceErrors
{
    private const int ExcerptReach = 60;
    private const int LongestQuotation = 40;
    private const string Ellipsis = "...";

    public static SyntaxException At(string text, string sourceName, int offset, string reason)
    {
        var earlier = text.AsSpan(0, offset);
        var line = 1 + earlier.Count('\n') + earlier.Count('\r') - earlier.Count("\r\n");

        var before = earlier[(earlier.LastIndexOfAny('\r', '\n') + 1)..];
        var rest = text.AsSpan(offset);
        var lineEnd = rest.IndexOfAny('\r', '\n');
        var after = lineEnd < 0 ? rest : rest[..lineEnd];
        return new SyntaxException(reason, sourceName, line, 1 + CountCharacters(before), Excerpt(before, after));
    }

    /// <summary>A token in quotes, clipped if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var lineEnd = text.IndexOfAny('\r', '\n');
        var length = Math.Min(lineEnd < 0 ? text.Length : lineEnd, LongestQuotation);
        return length == text.Length ? $"'{text}'" : $"'{text[..(char.IsLowSurrogate(text[length]) ? length - 1 : length)]}...'";
    }

    public static string TooDeep(int maxNesting) => $"brackets are nested more than {maxNesting} deep, the limit set by --max-nesting";

    private static string Excerpt(ReadOnlySpan<char> before, ReadOnlySpan<char> after)
    {
        var left = before.Length > ExcerptReach ? Ellipsis + Printable(before[^ExcerptReach..]) : Printable(before);
        var right = after.Length > ExcerptReach ? Printable(after[..ExcerptReach]) + Ellipsis : Printable(after);
        return $"{left}{right}\n{new string(' ', CountCharacters(left))}^";
    }

    /// <summary>Blanks tabs and other controls, which would move the caret, and mends a clipped surrogate pair.</summary>
    private static string Printable(ReadOnlySpan<char> text)
    {
        var printable = new StringBuilder();
        foreach (var character in text.EnumerateRunes())
        {
            printable.Append(Rune.IsControl(character) ? " " : character.ToString());
        }

        return printable.ToString();
    }

    private static int CountCharacters(ReadOnlySpan<char> text)
    {
        var count = 0;
        foreach (var _ in text.EnumerateRunes())
        {
            count++;
        }

        return count;
    }
}
