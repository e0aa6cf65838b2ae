using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Tokens;

/// <summary>A request with its codepoint escapes replaced (section 19.2), and the way back to what the user wrote.</summary>
internal sealed class SourceText
{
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
        return SourceErrors.At(written, name, place, reason);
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
