using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Tokens;

/// <summary>A request with its codepoint escapes replaced (section 19.2), and the way back to what the user wrote.</summary>
internal sealed class SourceText
{
    private const int ExcerptReach = 60;
    private const string Ellipsis = "...";

    private readonly string written;
    private readonly string name;

    /// <summary>For each replaced escape, where it ends in <see cref="Text"/> and where in what was written.</summary>
    private readonly List<(int End, int WrittenEnd)> escapes = [];

    public SourceText(string text, string name, bool isUpdate)
    {
        this.name = name;
        IsUpdate = isUpdate;
        written = text.StartsWith('\uFEFF') ? text[1..] : text;
        Text = written.Contains('\\') ? ReplaceCodepointEscapes() : written;
    }

    public string Text { get; }

    public bool IsUpdate { get; }

    /// <summary>What a message calls this kind of request.</summary>
    public string Noun => IsUpdate ? "update" : "query";

    /// <summary>An error at an offset into <see cref="Text"/>.</summary>
    public SyntaxException ErrorAt(int offset, string reason)
    {
        var escape = escapes.FindLast(each => each.End <= offset);
        var place = escape.WrittenEnd + offset - escape.End;
        var earlier = written.AsSpan(0, place);
        var line = 1 + earlier.Count('\n') + earlier.Count('\r') - earlier.Count("\r\n");

        var before = earlier[(earlier.LastIndexOfAny('\r', '\n') + 1)..];
        var rest = written.AsSpan(place);
        var lineEnd = rest.IndexOfAny('\r', '\n');
        var after = lineEnd < 0 ? rest : rest[..lineEnd];
        return new SyntaxException(reason, name, line, 1 + CountCharacters(before), Excerpt(before, after));
    }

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

    /// <summary>
    /// Escaped quotes, backslashes and line ends stay for the string that holds them to decode: clients write them
    /// to keep such characters inside a string, and replacing them here would let them end it.
    /// </summary>
    private string ReplaceCodepointEscapes()
    {
        var text = new StringBuilder(written.Length);
        var rest = written.AsSpan();
        for (var next = rest.IndexOf('\\'); next >= 0; next = rest.IndexOf('\\'))
        {
            var length = Escapes.ReadCodepoint(rest[next..], out var character);
            if (length == 0 || character.Value is '"' or '\'' or '\\' or '\r' or '\n')
            {
                var end = Math.Min(next + 2, rest.Length);
                text.Append(rest[..end]);
                rest = rest[end..];
            }
            else
            {
                text.Append(rest[..next]).Append(character.ToString());
                rest = rest[(next + length)..];
                escapes.Add((text.Length, written.Length - rest.Length));
            }
        }

        return text.Append(rest).ToString();
    }
}
