using System.Globalization;
using System.Text;

namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>A diagram to draw under a title, with some of its boxes highlighted.</summary>
internal sealed record Figure(string Title, Diagram Diagram, IReadOnlyList<int> Marked);

/// <summary>The words of a drawing, cut to a size that can be drawn. They still have to be escaped for its format.</summary>
internal static class Captions
{
    private const int LongestLine = 120;
    private const int MostLines = 40;

    /// <summary>The variables that a box provides, or null if it is undivided.</summary>
    public static string? HeadOf(Box box) => box.Provides is null ? null : Visible(string.Join(' ', box.Provides));

    public static IEnumerable<string> BodyOf(Box box)
    {
        string[] rest = box.Lines.Count > MostLines ? [$"and {box.Lines.Count - MostLines} more lines"] : [];
        return box.Lines.Take(MostLines).Concat(rest).Prepend(box.Title).Select(Visible);
    }

    public static IEnumerable<string> Of(Dataflow flow)
    {
        string[] lines = [string.Join(' ', flow.Variables ?? []), $"{flow.Port} {(flow.Optional ? "optional" : "")}".Trim()];
        return lines.Where(line => line.Length > 0).Select(Visible);
    }

    /// <summary>Spells out the characters that have no shape, many of which SVG forbids.</summary>
    private static string Visible(string line)
    {
        var text = new StringBuilder();
        foreach (var character in line.EnumerateRunes())
        {
            if (text.Length >= LongestLine)
            {
                return text.Append("...").ToString();
            }

            var isShapeless = Rune.GetUnicodeCategory(character) is UnicodeCategory.Control or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator or UnicodeCategory.OtherNotAssigned;
            text.Append(!isShapeless ? character.ToString() : character.IsBmp ? $"\\u{character.Value:X4}" : $"\\U{character.Value:X8}");
        }

        return text.ToString();
    }
}
