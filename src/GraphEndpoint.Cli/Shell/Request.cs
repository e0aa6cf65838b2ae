using System.Buffers;
using GraphEndpoint.Cli.Shell.Input;
using GraphEndpoint.Explaining;
using GraphEndpoint.Languages;

namespace GraphEndpoint.Cli.Shell;

/// <summary>A statement as a parser gets it.</summary>
/// <param name="Text">With spaces in place of the shell's own words and the last semicolon, so that positions stay right.</param>
/// <param name="Explain">Null unless it started with EXPLAIN.</param>
internal sealed record Request(string Text, ExplainOptions? Explain)
{
    private static readonly SearchValues<char> LineEnd = SearchValues.Create("\n");

    public static Request Of(Statement statement, QueryLanguage language)
    {
        var text = statement.Text.ToCharArray();
        var words = statement.Head.SkipWhile(token => token.Word != "EXPLAIN")
            .TakeWhile(token => token.Word is "EXPLAIN" or "ANALYZE" or "STEPS")
            .ToList();
        words.ForEach(Blank);
        if (statement.EndsInSemicolon)
        {
            Blank(statement.Outline[^1]);
        }

        // A comment before the first word may be in the style of the other language, and SQL has no declarations.
        var first = statement.Outline[language == QueryLanguage.Sql ? statement.Head.Count() : 0];
        text.AsSpan(0, first.Offset).ReplaceAnyExcept(LineEnd, ' ');
        return new(new string(text), Has("EXPLAIN") ? new() { Analyze = Has("ANALYZE"), Steps = Has("STEPS") } : null);

        bool Has(string word) => words.Exists(token => token.Word == word);

        void Blank(Token token) => text.AsSpan(token.Offset, token.Text.Length).Fill(' ');
    }
}
