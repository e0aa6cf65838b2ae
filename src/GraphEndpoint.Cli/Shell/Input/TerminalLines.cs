namespace GraphEndpoint.Cli.Shell.Input;

/// <summary>The lines that a person types or pastes. Prompts go to standard error, since results may be redirected.</summary>
internal sealed class TerminalLines(History history) : ILineSource
{
    /// <summary>Longer than the gaps within pasted text, and too short to type in.</summary>
    private static readonly TimeSpan PasteGap = TimeSpan.FromMilliseconds(30);

    /// <summary>The further lines of a statement that was recalled from the history.</summary>
    private readonly Queue<string> recalled = new();
    private readonly bool canEdit = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public bool HasMore => recalled.Count > 0 || SpinWait.SpinUntil(() => Console.KeyAvailable, PasteGap);

    public string? ReadLine(bool continues)
    {
        if (recalled.Count == 0 && Read(continues ? EditorView.ContinuationPrompt : EditorView.Prompt) is { } text)
        {
            Array.ForEach(text.Split('\n'), recalled.Enqueue);
        }

        return recalled.TryDequeue(out var line) ? line : null;
    }

    private string? Read(string prompt)
    {
        if (canEdit)
        {
            return Edit(new EditorView(Console.Error, prompt));
        }

        Console.Error.Write(prompt);
        return Console.ReadLine();
    }

    private string? Edit(EditorView view)
    {
        var editor = new LineEditor(history.Entries);
        var outcome = EditOutcome.Editing;
        Console.TreatControlCAsInput = true;
        try
        {
            while (outcome is EditOutcome.Editing or EditOutcome.ClearScreen)
            {
                if (outcome == EditOutcome.ClearScreen)
                {
                    view.ClearScreen();
                }

                if (!Console.KeyAvailable)
                {
                    view.Draw(editor.Text, editor.Cursor, Console.WindowWidth);
                }

                outcome = editor.Press(Console.ReadKey(intercept: true));
            }
        }
        finally
        {
            Console.TreatControlCAsInput = false;
        }

        view.Finish(outcome == EditOutcome.Abandoned ? editor.Text + "^C" : editor.Text, Console.WindowWidth);
        return outcome switch
        {
            EditOutcome.Abandoned => throw new OperationCanceledException(),
            EditOutcome.EndOfInput => null,
            _ => editor.Text,
        };
    }
}
