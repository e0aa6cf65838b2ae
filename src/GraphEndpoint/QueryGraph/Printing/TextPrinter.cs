using System.Runtime.CompilerServices;

namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>One indented line, and the id of the box that it belongs to.</summary>
internal readonly record struct OutlineLine(string Text, int Box);

/// <summary>Writes a diagram as an outline, each producer indented below its consumer.</summary>
internal static class TextPrinter
{
    /// <param name="diagram">What to write.</param>
    /// <param name="withFlows">Whether to add the variables of each flow, and the graph that each pattern reads.</param>
    public static string Print(Diagram diagram, bool withFlows) =>
        string.Concat(Outline(diagram, withFlows).Select(line => line.Text + "\n"));

    public static List<OutlineLine> Outline(Diagram diagram, bool withFlows)
    {
        var lines = new List<OutlineLine>();
        var incoming = diagram.Flows.ToLookup(flow => flow.Consumer);
        Write(diagram.Boxes[0], outgoing: null, indent: "");
        return lines;

        void Write(Box box, Dataflow? outgoing, string indent)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            var title = (outgoing?.Port is ['#', ..] ? $"{outgoing.Port}: " : "") + box.Title;
            if (withFlows && outgoing is { Variables: { } variables })
            {
                title += string.Concat(incoming[box.Id].Where(flow => flow.CarriesGraph).Select(flow => $" on {NameOf(flow.Producer)}"));
                title += $"  -> {(outgoing.Optional ? "optional " : "")}[{string.Join(' ', variables)}]";
            }

            lines.Add(new(indent + title, box.Id));
            lines.AddRange(box.Lines.Select(line => new OutlineLine($"{indent}  {line}", box.Id)));
            foreach (var flow in incoming[box.Id].Where(flow => !flow.CarriesGraph))
            {
                Write(diagram.Boxes[flow.Producer], flow, indent + "  ");
            }
        }

        string NameOf(int provider)
        {
            var sources = string.Join(' ', incoming[provider].Select(flow => diagram.Boxes[flow.Producer].Detail));
            return diagram.Boxes[provider].Title + (sources.Length == 0 ? "" : $" ({sources})");
        }
    }
}
