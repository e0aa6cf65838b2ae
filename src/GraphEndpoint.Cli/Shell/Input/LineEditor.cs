using System.Globalization;

namespace GraphEndpoint.Cli.Shell.Input;

internal enum EditOutcome
{
    Editing,
    ClearScreen,
    Entered,
    Abandoned,
    EndOfInput,
}

/// <summary>What each key does to the text being typed. The text has several lines only if it comes from the history.</summary>
internal sealed class LineEditor(IReadOnlyList<string> history)
{
    private int recalled = history.Count;
    private string draft = "";

    public string Text { get; private set; } = "";

    public int Cursor { get; private set; }

    private int Previous => Cursor == 0 ? 0 : StringInfo.ParseCombiningCharacters(Text[..Cursor])[^1];

    private int Next => Cursor + StringInfo.GetNextTextElementLength(Text, Cursor);

    private int LineStart => Text.AsSpan(0, Cursor).LastIndexOf('\n') + 1;

    private int LineEnd => Text.IndexOf('\n', Cursor) is >= 0 and var end ? end : Text.Length;

    private int WordStart => Text.AsSpan(0, Cursor).TrimEnd().LastIndexOfAny(" \t\n") + 1;

    private int WordEnd
    {
        get
        {
            var rest = Text.AsSpan(Cursor).TrimStart();
            return rest.IndexOfAny(" \t\n") is >= 0 and var length ? Text.Length - rest.Length + length : Text.Length;
        }
    }

    public EditOutcome Press(ConsoleKeyInfo key) => (key.Key, key.Modifiers) switch
    {
        (ConsoleKey.Enter, _) or (ConsoleKey.J or ConsoleKey.M, ConsoleModifiers.Control) => EditOutcome.Entered,
        (ConsoleKey.C, ConsoleModifiers.Control) => EditOutcome.Abandoned,
        (ConsoleKey.D, ConsoleModifiers.Control) when Text.Length == 0 => EditOutcome.EndOfInput,
        (ConsoleKey.L, ConsoleModifiers.Control) => EditOutcome.ClearScreen,

        (ConsoleKey.LeftArrow, ConsoleModifiers.Control) or (ConsoleKey.LeftArrow or ConsoleKey.B, ConsoleModifiers.Alt) => Move(WordStart),
        (ConsoleKey.RightArrow, ConsoleModifiers.Control) or (ConsoleKey.RightArrow or ConsoleKey.F, ConsoleModifiers.Alt) => Move(WordEnd),
        (ConsoleKey.LeftArrow, _) or (ConsoleKey.B, ConsoleModifiers.Control) => Move(Previous),
        (ConsoleKey.RightArrow, _) or (ConsoleKey.F, ConsoleModifiers.Control) => Move(Next),
        (ConsoleKey.Home, _) or (ConsoleKey.A, ConsoleModifiers.Control) => Move(LineStart),
        (ConsoleKey.End, _) or (ConsoleKey.E, ConsoleModifiers.Control) => Move(LineEnd),

        (ConsoleKey.Backspace, ConsoleModifiers.Alt) or (ConsoleKey.W, ConsoleModifiers.Control) => Replace(WordStart, Cursor),
        (ConsoleKey.Backspace, _) or (ConsoleKey.H, ConsoleModifiers.Control) => Replace(Previous, Cursor),
        (ConsoleKey.Delete, _) or (ConsoleKey.D, ConsoleModifiers.Control) => Replace(Cursor, Next),
        (ConsoleKey.U, ConsoleModifiers.Control) => Replace(LineStart, Cursor),
        (ConsoleKey.K, ConsoleModifiers.Control) => Replace(Cursor, LineEnd),

        (ConsoleKey.UpArrow, _) or (ConsoleKey.P, ConsoleModifiers.Control) => Recall(recalled - 1),
        (ConsoleKey.DownArrow, _) or (ConsoleKey.N, ConsoleModifiers.Control) => Recall(recalled + 1),
        (ConsoleKey.R, ConsoleModifiers.Control) => Search(),

        _ when key.KeyChar == '\t' || !char.IsControl(key.KeyChar) => Replace(Cursor, Cursor, key.KeyChar.ToString()),
        _ => EditOutcome.Editing,
    };

    private EditOutcome Move(int position)
    {
        Cursor = position;
        return EditOutcome.Editing;
    }

    private EditOutcome Replace(int start, int end, string replacement = "")
    {
        Text = string.Concat(Text.AsSpan(0, start), replacement, Text.AsSpan(end));
        return Move(start + replacement.Length);
    }

    private EditOutcome Recall(int index)
    {
        if (index < 0 || index > history.Count)
        {
            return EditOutcome.Editing;
        }

        draft = recalled == history.Count ? Text : draft;
        recalled = index;
        return Replace(0, Text.Length, index == history.Count ? draft : history[index]);
    }

    /// <summary>Goes back to the next entry that contains what was typed.</summary>
    private EditOutcome Search()
    {
        var wanted = recalled == history.Count ? Text : draft;
        var index = recalled - 1;
        while (index >= 0 && !history[index].Contains(wanted, StringComparison.OrdinalIgnoreCase))
        {
            index--;
        }

        return Recall(index);
    }
}
