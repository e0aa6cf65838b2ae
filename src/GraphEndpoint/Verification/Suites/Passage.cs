using GraphEndpoint.Formats;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification.Suites;

/// <summary>Text on one line of a .rule file, and where it starts. Both numbers count from 1.</summary>
internal sealed record Piece(string Text, string Path, int Line, int Column)
{
    /// <summary>Whether the text is not in the file, like the prefixes that every case has.</summary>
    public bool IsImplied { get; init; }

    public Piece Part(int start, int length) =>
        this with { Text = Text.Substring(start, length), Column = Column + Text[..start].EnumerateRunes().Count() };

    public Piece Trim() => Part(Text.Length - Text.TrimStart().Length, Text.Trim().Length);

    public SyntaxException Error(string reason, string? excerpt = null) => new(reason, Path, Line, Column, excerpt);
}

/// <summary>Pieces put together as the lines of a text for another parser, whose errors must point into the .rule file.</summary>
internal sealed class Passage(IReadOnlyList<Piece> pieces)
{
    /// <summary>What the other parser is to call the text.</summary>
    public string Name => pieces[0].Path;

    public string Text => string.Join('\n', pieces.Select(piece => piece.Text));

    public RdfSource AsTriG() => RdfSource.FromText(Text, RdfFormat.TriG, Name);

    public T Read<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (SyntaxException error) when (error.SourceName == Name)
        {
            var piece = pieces[(int)Math.Min(error.Line, pieces.Count) - 1];
            if (piece.IsImplied)
            {
                throw pieces[^1].Error(error.Reason);
            }

            throw (piece with { Column = Math.Max(1, piece.Column + (int)error.Column - 1) }).Error(error.Reason, error.Excerpt);
        }
    }
}
