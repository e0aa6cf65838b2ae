namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>Draws figures for Graphviz, with the result on top. A flow that carries a graph is dashed.</summary>
internal static class DotPrinter
{
    public static string Print(IEnumerable<Figure> figures)
    {
        List<string> lines =
        [
            "digraph query {",
            "  graph [rankdir=BT, labelloc=b, fontname=Helvetica];",
            "  node [shape=plain, fontname=Helvetica, fontsize=11];",
            "  edge [fontname=Helvetica, fontsize=10];",
        ];
        foreach (var (number, figure) in figures.Index())
        {
            var (boxes, flows) = figure.Diagram;
            var marked = figure.Marked.ToHashSet();
            lines.Add($"  subgraph cluster_{number} {{");
            lines.Add($"    label=<{Escape(figure.Title)}>;");
            lines.AddRange(boxes.Select(box => $"    f{number}_{box.Id} [label=<{TableOf(box, marked.Contains(box.Id))}>];"));
            lines.AddRange(flows.Select(flow => $"    f{number}_{flow.Producer} -> f{number}_{flow.Consumer}{StyleOf(flow)};"));
            lines.Add("  }");
        }

        return string.Join('\n', lines) + "\n}\n";
    }

    private static string TableOf(Box box, bool isMarked) =>
        $"<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"4\"{(isMarked ? " bgcolor=\"#ffe9a8\"" : "")}>"
        + (Captions.HeadOf(box) is { } head ? $"<tr><td>{Escape(head)}</td></tr>" : "")
        + $"<tr><td balign=\"left\">{LinesOf(Captions.BodyOf(box))}</td></tr></table>";

    private static string StyleOf(Dataflow flow) => LinesOf(Captions.Of(flow)) switch
    {
        _ when flow.CarriesGraph => " [style=dashed]",
        "" => "",
        var label => $" [label=<{label}>]",
    };

    private static string LinesOf(IEnumerable<string> lines) => string.Join("<br/>", lines.Select(Escape));

    /// <summary>These labels are XML, in which Graphviz also expands escapes such as \N.</summary>
    private static string Escape(string text) => string.Concat(text.Select(character => character switch
    {
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        ']' => "&#93;",
        '\\' => @"\\",
        _ => character.ToString(),
    }));
}
