using System.Text;

namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>Draws figures as a Mermaid flowchart, with the result on top. A flow that carries a graph is dotted.</summary>
internal static class MermaidPrinter
{
    private const string PlainSigns = " ?.,()=+-/!";

    public static string Print(IEnumerable<Figure> figures)
    {
        List<string> lines = ["flowchart LR", "  classDef changed fill:#ffe9a8,color:#000"];
        foreach (var (number, figure) in figures.Index())
        {
            lines.Add($"  subgraph f{number} [\"{Escape(figure.Title)}\"]");
            lines.Add("    direction BT");
            lines.AddRange(figure.Diagram.Boxes.Select(box => $"    f{number}_{box.Id}[\"{LabelOf(box)}\"]"));
            lines.AddRange(figure.Diagram.Flows.Select(flow => $"    f{number}_{flow.Producer} {ArrowOf(flow)} f{number}_{flow.Consumer}"));
            lines.AddRange(figure.Marked.Select(id => $"    class f{number}_{id} changed"));
            lines.Add("  end");
            if (number > 0)
            {
                // An invisible link keeps the figures in order.
                lines.Add($"  f{number - 1} ~~~ f{number}");
            }
        }

        return string.Join('\n', lines) + "\n";
    }

    private static string LabelOf(Box box) =>
        (Captions.HeadOf(box) is { } head ? $"{Escape(head)}<hr/>" : "") + LinesOf(Captions.BodyOf(box));

    private static string ArrowOf(Dataflow flow) => LinesOf(Captions.Of(flow)) switch
    {
        _ when flow.CarriesGraph => "-.->",
        "" => "-->",
        var label => $"-->|\"{label}\"|",
    };

    private static string LinesOf(IEnumerable<string> lines) => string.Join("<br/>", lines.Select(Escape));

    /// <summary>
    /// A label can hold HTML, Markdown, formulas and directives, so all but a few signs become entity codes. The keyword
    /// "direction" is recognized even inside quotes.
    /// </summary>
    private static string Escape(string text) => string
        .Concat(text.EnumerateRunes().Select(each => IsPlain(each) ? each.ToString() : $"#{each.Value};"))
        .Replace("direction ", "direction#32;", StringComparison.Ordinal);

    private static bool IsPlain(Rune character) =>
        character.IsAscii && (Rune.IsLetterOrDigit(character) || PlainSigns.Contains((char)character.Value, StringComparison.Ordinal));
}
