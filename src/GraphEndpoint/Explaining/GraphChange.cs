using DiffPlex;
using DiffPlex.Chunkers;
using GraphEndpoint.QueryGraph.Printing;

namespace GraphEndpoint.Explaining;

/// <summary>What one firing did to the query graph.</summary>
/// <param name="Graph">The graph afterwards.</param>
/// <param name="Changed">Its boxes that are new, have moved or read differently.</param>
/// <param name="Removed">The boxes of the graph before that are gone, have moved or read differently.</param>
/// <param name="Diff">The changed lines of the outline after "- " and "+ ", with a few lines around them.</param>
internal sealed record GraphChange(Diagram Graph, IReadOnlyList<int> Changed, IReadOnlyList<int> Removed, IReadOnlyList<string> Diff)
{
    private const int ContextLines = 2;

    public static GraphChange Between(Diagram before, Diagram after)
    {
        var (old, current) = (TextPrinter.Outline(before, withFlows: false), TextPrinter.Outline(after, withFlows: false));

        // What merely moves up or down a level with its consumer has not changed, unless that is all that happened.
        var lines = Compare(old, current, ignoreIndentation: true);
        lines = lines.Exists(line => line.Mark != ' ') ? lines : Compare(old, current, ignoreIndentation: false);
        return new(after, BoxesMarked('+'), BoxesMarked('-'), [.. WithContext(lines)]);

        List<int> BoxesMarked(char mark) => [.. lines.Where(line => line.Mark == mark).Select(line => line.Line.Box).Distinct()];
    }

    private static List<(char Mark, OutlineLine Line)> Compare(List<OutlineLine> old, List<OutlineLine> current, bool ignoreIndentation)
    {
        var blocks = Differ.Instance.CreateDiffs(TextOf(old), TextOf(current), ignoreIndentation, ignoreCase: false, LineChunker.Instance);
        var lines = new List<(char, OutlineLine)>();
        var next = 0;
        foreach (var block in blocks.DiffBlocks)
        {
            Add(' ', current[next..block.InsertStartB]);
            Add('-', old.Slice(block.DeleteStartA, block.DeleteCountA));
            Add('+', current.Slice(block.InsertStartB, block.InsertCountB));
            next = block.InsertStartB + block.InsertCountB;
        }

        Add(' ', current[next..]);
        return lines;

        void Add(char mark, List<OutlineLine> some) => lines.AddRange(some.Select(line => (mark, line)));

        static string TextOf(List<OutlineLine> outline) => string.Join('\n', outline.Select(line => line.Text));
    }

    private static IEnumerable<string> WithContext(List<(char Mark, OutlineLine Line)> lines)
    {
        int? previous = null;
        for (var index = 0; index < lines.Count; index++)
        {
            var around = lines[Math.Max(0, index - ContextLines)..Math.Min(lines.Count, index + ContextLines + 1)];
            if (around.Exists(line => line.Mark != ' '))
            {
                if (previous < index - 1)
                {
                    yield return "  ...";
                }

                yield return $"{lines[index].Mark} {lines[index].Line.Text}";
                previous = index;
            }
        }
    }
}
