using System.Text;
using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;

namespace GraphEndpoint.Cli.Terminal;

/// <summary>A result as a table of terms, spelled as in Turtle with the query's prefixes.</summary>
internal static class ResultTable
{
    /// <summary>Returns false if there are more rows than the most that may be shown. The query is not run to its end then.</summary>
    public static bool Write(QueryResult result, int? maxRows = null, bool repeatsHeader = false)
    {
        using var output = StandardStreams.OpenOutputText();
        if (result.Kind == ResultKind.Boolean)
        {
            output.WriteLine(result.Rows.Any() ? "true" : "false");
            return true;
        }

        var header = result.Kind == ResultKind.Solutions ? result.Variables : ["subject", "predicate", "object"];
        var isWhole = true;
        var all = Cells(result, header.Count);
        var shown = maxRows is null ? all : all.TakeWhile((_, index) => isWhole = index < maxRows);
        var count = header.Count == 0
            ? result.Rows.Sum(batch => (long)batch.Count)
            : TextTable.Write(output, header, shown, repeatsHeader: repeatsHeader);
        output.WriteLine(count == 1 ? "1 row" : $"{count:N0} rows");
        return isWhole;
    }

    private static IEnumerable<string[]> Cells(QueryResult result, int width)
    {
        var syntax = TurtleSyntax.WithPrefixes(result.Prefixes);
        using var text = new OutputBuffer();
        foreach (var batch in result.Rows)
        {
            for (var row = 0; row < batch.Count; row++)
            {
                var cells = new string[width];
                for (var column = 0; column < width; column++)
                {
                    text.Clear();
                    if (batch.Columns[column][row] is { IsBound: true } id)
                    {
                        syntax.Write(result.Terms.Decode(id), text);
                    }

                    cells[column] = Encoding.UTF8.GetString(text.Written.Span);
                }

                yield return cells;
            }
        }
    }
}
