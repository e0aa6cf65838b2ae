using System.Globalization;
using System.Text;
using GraphEndpoint.Cli.Terminal;
using Spectre.Console;

namespace GraphEndpoint.Cli.Shell.Input;

/// <summary>Draws the text being typed over its last drawing. It moves only relatively, and so never has to ask the terminal.</summary>
internal sealed class EditorView(TextWriter terminal, string prompt)
{
    public const string Prompt = "> ";
    public const string ContinuationPrompt = ". ";

    private const int UsualWidth = 80;

    private readonly StringBuilder drawing = new();
    private int cursorRow;
    private int row;
    private int column;

    public void Draw(string text, int cursor, int width)
    {
        width = width > Prompt.Length ? width : UsualWidth;
        drawing.Clear();
        Move(cursorRow, 'A');
        drawing.Append("\r\e[J").Append(prompt);
        (row, column) = (0, prompt.Length);

        Append(text[..cursor], width);
        (cursorRow, var cursorColumn) = (row, column);
        if (cursor < text.Length)
        {
            Append(text[cursor..], width);
            Move(row - cursorRow, 'A');
            drawing.Append('\r');
            Move(cursorColumn, 'C');
        }

        terminal.Write(drawing.ToString());
    }

    public void Finish(string text, int width)
    {
        Draw(text, text.Length, width);
        terminal.WriteLine();
    }

    public void ClearScreen()
    {
        terminal.Write("\e[H\e[2J");
        cursorRow = 0;
    }

    private void Append(string text, int width)
    {
        var elements = StringInfo.GetTextElementEnumerator(StandardStreams.Harmless(text).Replace('\t', ' '));
        while (elements.MoveNext())
        {
            var element = elements.GetTextElement();
            if (element == "\n")
            {
                drawing.Append("\r\n").Append(ContinuationPrompt);
                (row, column) = (row + 1, ContinuationPrompt.Length);
                continue;
            }

            var cells = element.GetCellWidth();
            drawing.Append(element);
            (row, column) = column + cells > width ? (row + 1, cells) : (row, column + cells);
            if (column == width)
            {
                // A terminal wraps only when one more character comes.
                drawing.Append(" \r");
                (row, column) = (row + 1, 0);
            }
        }
    }

    private void Move(int distance, char direction)
    {
        if (distance > 0)
        {
            drawing.Append("\e[").Append(distance).Append(direction);
        }
    }
}
