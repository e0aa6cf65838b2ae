using System.Text.RegularExpressions;

namespace GraphEndpoint.Cli.Shell.Input;

/// <summary>A word, an IRI, a string or a sign, and where it is in its statement.</summary>
internal readonly record struct Token(string Text, int Offset)
{
    public string Word { get; } = Text.ToUpperInvariant();

    public bool IsIri => Text is ['<', .., '>'];
}

/// <summary>Follows the strings, comments and brackets of either language from line to line. It finds no errors.</summary>
internal sealed partial class StatementScanner
{
    private readonly List<Token> outline = [];
    private int depth;

    /// <summary>What ends the string or comment that a line has left open.</summary>
    private string? closer;

    /// <summary>The tokens outside all brackets. A pair of brackets leaves only its closing one.</summary>
    public IReadOnlyList<Token> Outline => outline;

    /// <summary>Whether a brace, a variable or a keyword has been seen that SQL does not have.</summary>
    public bool IsSparql { get; private set; }

    public bool IsInText => closer is not null;

    public bool IsClosed => depth == 0 && !IsInText;

    /// <summary>The first token of a line, in capitals. Empty if there is only space or a comment.</summary>
    public static string FirstWordOf(string line)
    {
        var text = line.TrimStart();
        return text is [] or ['#', ..] or ['-', '-', ..] ? "" : Tokens().Match(text).Value.ToUpperInvariant();
    }

    /// <summary>Scans up to the first semicolon outside all brackets, and gives the length up to and with it.</summary>
    /// <param name="line">The next line.</param>
    /// <param name="offset">Where that line starts in the statement.</param>
    public int Scan(string line, int offset)
    {
        var position = SkipText(line, 0);
        while (Tokens().Match(line, position) is { Success: true } match)
        {
            var text = match.Value;
            position = match.Index + match.Length;
            if (text == "#" || (text == "-" && !IsSparql && line.AsSpan(position) is ['-', ..]))
            {
                break;
            }

            if (text == "/" && !IsSparql && line.AsSpan(position) is ['*', ..])
            {
                closer = "*/";
                position = SkipText(line, position + 1);
                continue;
            }

            Add(new(text, offset + match.Index));
            if (text is "'" or "\"" or "`")
            {
                position = SkipString(line, match.Index);
            }
            else if (text == ";" && depth == 0)
            {
                return position;
            }
        }

        return line.Length;
    }

    private void Add(Token token)
    {
        IsSparql |= token.Text is "{" or ['?' or '$', _, ..] || (depth == 0 && token.Word is "DESCRIBE" or "LOAD");
        depth = token.Text switch
        {
            "{" or "(" or "[" => depth + 1,
            "}" or ")" or "]" => Math.Max(0, depth - 1),
            _ => depth,
        };
        if (depth == 0)
        {
            outline.Add(token);
        }
    }

    private int SkipString(string line, int start)
    {
        var tripled = new string(line[start], 3);
        closer = IsSparql && line.AsSpan(start).StartsWith(tripled) ? tripled : line[start].ToString();
        var end = SkipText(line, start + closer.Length);

        // The parser will report it, and the statements after it should not be taken for a string.
        if (closer is "\"" or "`" || (closer is "'" && IsSparql))
        {
            closer = null;
        }

        return end;
    }

    private int SkipText(string line, int position)
    {
        while (closer is not null && position < line.Length)
        {
            if (line.AsSpan(position).StartsWith(closer))
            {
                position += closer.Length;
                closer = null;
            }
            else
            {
                position += IsSparql && line[position] == '\\' ? 2 : 1;
            }
        }

        return Math.Min(position, line.Length);
    }

    [GeneratedRegex("""<[^<>"{}|^`\s]*>|[\w?$:](?:[\w:.%]|-(?!-)|\\.)*|\S""")]
    private static partial Regex Tokens();
}
