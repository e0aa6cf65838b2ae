using System.Runtime.CompilerServices;
using System.Text;

namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>Writes a diagram as an outline, each producer indented below its consumer.</summary>
internal static class TextPrinter
{
    /// <param name="diagram">What to write.</param>
    /// <param name="withFlows">Whether to add the variables of each flow, and the graph that each pattern reads.</param>
    public static string Print(Diagram diagram, bool withFlows)
    {
        var text = new StringBuilder();
        var incoming = diagram.Flows.ToLookup(flow => flow.Consumer);
        Write(diagram.Boxes[0], outgoing: null, depth: 0);
        return text.ToString();

        void Write(Box box, Dataflow? outgoing, int depth)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            text.Append(' ', 2 * depth).Append(outgoing?.Port is ['#', ..] ? $"{outgoing.Port}: " : "").Append(box.Title);
            if (withFlows && outgoing is { Variables: { } variables })
            {
                text.AppendJoin("", incoming[box.Id].Where(flow => flow.CarriesGraph).Select(flow => $" on {NameOf(flow.Producer)}"));
                text.Append(outgoing.Optional ? "  -> optional [" : "  -> [").AppendJoin(' ', variables).Append(']');
            }

            text.Append('\n');
            foreach (var line in box.Lines)
            {
                text.Append(' ', 2 * (depth + 1)).Append(line).Append('\n');
            }

            foreach (var flow in incoming[box.Id].Where(flow => !flow.CarriesGraph))
            {
                Write(diagram.Boxes[flow.Producer], flow, depth + 1);
            }
        }

        string NameOf(int provider)
        {
            var sources = string.Join(' ', incoming[provider].Select(flow => diagram.Boxes[flow.Producer].Detail));
            return diagram.Boxes[provider].Title + (sources.Length == 0 ? "" : $" ({sources})");
        }
    }
}
