using GraphEndpoint.Cli.Shell.Input;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Shell;

public class LineEditorTests
{
    /// <summary>A capital letter stands for that key with Ctrl.</summary>
    [Theory]
    [InlineData("acBbEdA0", "0abcd")]
    [InlineData("one two  Wsix", "one six")]
    [InlineData("abcdBBKBU", "b")]
    [InlineData("a😀e\u0301HHbAD", "b")]
    [InlineData("HBFx", "x")]
    [InlineData("draftPPPP", "first")]
    [InlineData("draftPPNNN", "draft")]
    [InlineData("PA2", "two\n2lines")]
    [InlineData("irR", "third")]
    [InlineData("irRRR", "first")]
    public void Keys_edit_the_text(string keys, string expected)
    {
        var editor = new LineEditor(["first", "third", "two\nlines"]);

        Assert.All(keys, key => Assert.Equal(EditOutcome.Editing, editor.Press(KeyOf(key))));
        Assert.Equal(expected, editor.Text);
    }

    [Fact]
    public void A_wrapped_text_is_redrawn_from_its_first_row()
    {
        using var terminal = new StringWriter();
        var view = new EditorView(terminal, EditorView.Prompt);
        view.Draw("abcdefgh", cursor: 8, width: 5);
        terminal.GetStringBuilder().Clear();

        view.Draw("abcd", cursor: 1, width: 5);

        Assert.Equal("\e[2A\r\e[J> abc \rd\e[1A\r\e[3C", terminal.ToString());
    }

    [Fact]
    public void The_history_outlasts_a_run_and_stays_bounded()
    {
        using var scratch = new ScratchFolder();
        var path = scratch.PathOf("state/history");
        var history = new History(path);
        Array.ForEach(["ASK {\n\"\\n\" }", "HELP", "HELP"], history.Add);
        File.AppendAllText(path, "\"broken off\n");
        Assert.Equal(["ASK {\n\"\\n\" }", "HELP"], new History(path).Entries);

        File.AppendAllLines(path, Enumerable.Range(1, 3000).Select(number => $"\"{number}\""));
        Assert.Equal("3000", new History(path).Entries[^1]);
        Assert.Equal(History.Kept, File.ReadAllLines(path).Length);
    }

    private static ConsoleKeyInfo KeyOf(char key) => char.IsAsciiLetterUpper(key)
        ? new((char)(key - '@'), (ConsoleKey)key, shift: false, alt: false, control: true)
        : new(key, ConsoleKey.None, shift: false, alt: false, control: false);
}
