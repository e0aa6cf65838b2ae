using Spectre.Console;

namespace GraphEndpoint.Cli.Terminal;

/// <summary>Draws tables for people to read.</summary>
internal static class TextTable
{
    /// <summary>A long table is drawn in parts, each with its own header, so that it need not be held in memory.</summary>
    private const int RowsInPart = 1000;

    /// <summary>Spectre cannot draw a column without room for its padding, border and some text.</summary>
    private const int NarrowestColumn = 8;

    /// <summary>Draws the rows and returns their number. Columns from <paramref name="firstNumber"/> on align right.</summary>
    public static long Write(
        TextWriter output, IReadOnlyList<string> header, IEnumerable<string[]> rows, int firstNumber = int.MaxValue,
        bool repeatsHeader = false)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(output), Ansi = AnsiSupport.No });
        var width = Console.IsOutputRedirected || Console.WindowWidth <= 0 ? short.MaxValue : Console.WindowWidth;
        console.Profile.Width = Math.Max(width, header.Count * NarrowestColumn);
        console.Profile.Capabilities.Unicode = true;

        var count = 0L;
        foreach (var part in rows.Chunk(RowsInPart).DefaultIfEmpty([]))
        {
            var table = new Table().RoundedBorder();
            table.AddColumns([.. header.Select((title, index) => Column(title, alignsRight: index >= firstNumber))]);
            if (repeatsHeader && part.Length > 0)
            {
                table.Columns.ToList().ForEach(column => column.Footer = column.Header);
            }

            Array.ForEach(part, row => table.AddRow(row.Select(Cell)));
            console.Write(table);
            count += part.Length;
        }

        return count;
    }

    private static TableColumn Column(string title, bool alignsRight) =>
        new(Cell(title)) { Alignment = alignsRight ? Justify.Right : Justify.Left };

    private static Text Cell(string text) => new(StandardStreams.Harmless(text));
}
