using System.Text;

namespace GraphEndpoint.Cli.Shell.Input;

/// <summary>A command, query or update, as far as it has been read, and what its outline tells about it.</summary>
/// <param name="firstLine">Its place in the input, from 1.</param>
internal sealed class Statement(long firstLine)
{
    private readonly StringBuilder text = new();
    private readonly StatementScanner scanner = new();
    private int formIndex;

    public long FirstLine => firstLine;

    public string Text => text.ToString();

    public IReadOnlyList<Token> Outline => scanner.Outline;

    public bool IsEmpty => Outline is [] or [{ Text: ";" }];

    public bool IsInText => scanner.IsInText;

    public bool IsClosed => scanner.IsClosed;

    /// <summary>Anything that starts like no query or update is taken for a command, if only a misspelled one.</summary>
    public bool IsCommand => !IsEmpty && !Keywords.StartsRequest(Outline[0].Word);

    /// <summary>The keyword after the declarations and EXPLAIN, or empty if there is none yet.</summary>
    public string Form => formIndex < Outline.Count ? Outline[formIndex].Word : "";

    /// <summary>The tokens before <see cref="Form"/>.</summary>
    public IEnumerable<Token> Head => Outline.Take(formIndex);

    public bool IsUpdate => Keywords.StartsUpdate(Form);

    public bool LooksLikeSql => Form == "SELECT" && !scanner.IsSparql;

    public bool EndsInSemicolon => IsClosed && Outline is [.., { Text: ";" }];

    public bool EndsInDeclaration =>
        IsClosed && Outline is [.., { Word: "PREFIX" }, _, { IsIri: true }] or [.., { Word: "BASE" }, { IsIri: true }];

    /// <summary>Whether it could end here. A further clause may still follow.</summary>
    public bool LooksWhole => IsClosed && Form switch
    {
        "" => EndsInDeclaration && Outline[0].Word != "EXPLAIN",
        _ when Keywords.NeedsMore(Outline[^1].Word) || formIndex == Outline.Count - 1 => false,
        _ when LooksLikeSql => Has("FROM") && !(Outline[^1].IsIri && Outline[^2].Word is "FROM" or "NAMED"),
        "SELECT" or "ASK" => Has("}"),
        "CONSTRUCT" => Outline[^1].Text == "}" ? Has("WHERE") || Operation.Count(token => token.Text == "}") > 1 : Has("WHERE"),
        _ when Has("INSERT") || Has("DELETE") || Has("WITH") => Outline[^1].Text == "}" && (Has("DATA") || Has("WHERE")),
        _ => true,
    };

    /// <summary>The outline after the last semicolon, backwards.</summary>
    private IEnumerable<Token> Operation
    {
        get
        {
            for (var index = Outline.Count - 1; index >= 0 && Outline[index].Text != ";"; index--)
            {
                yield return Outline[index];
            }
        }
    }

    /// <summary>Takes a line up to its first semicolon, and returns the length taken.</summary>
    public int Append(string line, bool isNewLine)
    {
        if (isNewLine && text.Length > 0)
        {
            text.Append('\n');
        }

        var length = scanner.Scan(line, text.Length);
        text.Append(line, 0, length);
        while (formIndex < Outline.Count && !Keywords.StartsQuery(Form) && !IsUpdate)
        {
            formIndex++;
        }

        return length;
    }

    private bool Has(string word) => Operation.Any(token => token.Word == word);
}
