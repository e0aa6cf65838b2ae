using System.Text.RegularExpressions;

namespace GraphEndpoint.Verification.Suites;

/// <summary>A line <c>key: value</c> with the indented lines that continue it.</summary>
/// <param name="Key">The key, without its colon.</param>
/// <param name="Lines">The value without its common indentation, and without blank lines at either end.</param>
internal sealed partial record Entry(Piece Key, IReadOnlyList<Piece> Lines)
{
    /// <summary>The value as one line.</summary>
    public Piece Value => (Lines.Count > 0 ? Lines[0] : Key) with
    {
        Text = string.Join(' ', Lines.Select(line => line.Text.Trim()).Where(text => text.Length > 0)),
    };

    /// <summary>The value as a list, separated by commas or white space.</summary>
    public IEnumerable<Piece> Items =>
        Lines.SelectMany(line => Item().Matches(line.Text).Select(match => line.Part(match.Index, match.Length)));

    /// <summary>The lines of a text, each with its line end if it has one.</summary>
    public static List<string> SplitLines(string text) => [.. Line().Matches(text).Select(match => match.Value)];

    public static List<Entry> ReadAll(string text, string path)
    {
        var entries = new List<(Piece Key, Piece Beside, List<Piece> Below)>();
        foreach (var (index, content) in SplitLines(text).Index())
        {
            var line = new Piece(content.TrimEnd('\r', '\n'), path, index + 1, 1);
            var isBlank = string.IsNullOrWhiteSpace(line.Text);
            if (line.Text is ['#', ..] || (isBlank && entries.Count == 0))
            {
                continue;
            }

            if ((isBlank || line.Text[0] is ' ' or '\t') && entries.Count > 0)
            {
                entries[^1].Below.Add(line);
            }
            else if (KeyAndColon().Match(line.Text) is { Success: true } key)
            {
                entries.Add((line.Part(0, key.Groups[1].Length), line.Part(key.Length, line.Text.Length - key.Length), []));
            }
            else
            {
                throw line.Error("expected 'key: value' at the start of the line; the further lines of a value are indented");
            }
        }

        return entries.ConvertAll(entry => new Entry(entry.Key, WithoutBlankEnds([entry.Beside, .. Unindent(entry.Below)])));
    }

    private static bool IsBlank(Piece line) => string.IsNullOrWhiteSpace(line.Text);

    private static List<Piece> WithoutBlankEnds(List<Piece> lines) =>
        [.. lines.Take(lines.FindLastIndex(line => !IsBlank(line)) + 1).SkipWhile(IsBlank)];

    private static IEnumerable<Piece> Unindent(List<Piece> lines)
    {
        var common = lines.Where(line => !IsBlank(line)).Min(line => (int?)line.Text.AsSpan().IndexOfAnyExcept(' ', '\t')) ?? 0;
        return lines.Select(line => line.Text.Length < common ? line.Part(0, 0) : line.Part(common, line.Text.Length - common));
    }

    [GeneratedRegex(@"[^\r\n]*(\r\n?|\n)|[^\r\n]+")]
    private static partial Regex Line();

    [GeneratedRegex(@"\A([A-Za-z][A-Za-z_-]*):[ \t]*")]
    private static partial Regex KeyAndColon();

    [GeneratedRegex(@"[^,\s]+")]
    private static partial Regex Item();
}
