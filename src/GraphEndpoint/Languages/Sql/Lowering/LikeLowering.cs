using System.Text;
using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>Translates LIKE, which minds the case, into the cheapest test that will do.</summary>
internal static class LikeLowering
{
    private const string Metacharacters = @"\.?*+{}()[]^$|";

    public static Expression Lower(OperationSyntax like, SqlValue[] operands, SqlContext context)
    {
        var text = operands[0].ToText().Expression;
        var pattern = operands[1].ToText().Expression;
        if (pattern is Constant { Term: Literal constant })
        {
            Rune? escape = operands.Length > 2 ? EscapeOf(operands[2], like.Operands[2], context) : null;
            return Matches(text, constant.LexicalForm, escape);
        }

        if (operands.Length > 2)
        {
            throw context.ErrorAt(like.Operands[1].Offset, "with ESCAPE, the pattern must be a constant");
        }

        var quoted = Apply(Function.Replace, pattern, Text(@"[\\.?*+{}()\[\]^$|]"), Text(@"\\$0"));
        var wild = Apply(Function.Replace, Apply(Function.Replace, quoted, Text("_"), Text(".")), Text("%"), Text(".*"));
        return Apply(Function.Regex, text, Apply(Function.Concat, Text("^"), wild, Text("$")), Text("s"));
    }

    private static Rune EscapeOf(SqlValue value, ExpressionSyntax syntax, SqlContext context) =>
        value.Expression is Constant { Term: Literal constant } && constant.LexicalForm.EnumerateRunes().ToArray() is [var only]
            ? only
            : throw context.ErrorAt(syntax.Offset, "ESCAPE takes a string of one character");

    private static Call Matches(Expression text, string pattern, Rune? escape)
    {
        // The stretches between the percent signs, with null for an underscore.
        List<List<Rune?>> pieces = [[]];
        var isEscaped = false;
        foreach (var character in pattern.EnumerateRunes())
        {
            if (!isEscaped && character == escape)
            {
                isEscaped = true;
                continue;
            }

            if (!isEscaped && character.Value == '%')
            {
                pieces.Add([]);
            }
            else
            {
                pieces[^1].Add(!isEscaped && character.Value == '_' ? null : character);
            }

            isEscaped = false;
        }

        // A pattern that ends in its escape character matches nothing.
        return isEscaped ? Apply(Function.Less, text, Text("")) : Matches(text, pieces);
    }

    private static Call Matches(Expression text, List<List<Rune?>> pieces)
    {
        var plain = pieces.Exists(piece => piece.Contains(null)) ? [] : pieces.ConvertAll(piece => string.Concat(piece));
        return plain switch
        {
            [var whole] => Apply(Function.Equal, text, Text(whole)),
            [var start, ""] => Apply(Function.StrStarts, text, Text(start)),
            ["", var end] => Apply(Function.StrEnds, text, Text(end)),
            ["", var part, ""] => Apply(Function.Contains, text, Text(part)),
            _ => Apply(Function.Regex, text, Text($"^{string.Join(".*", pieces.Select(RegexOf))}$"), Text("s")),
        };
    }

    private static string RegexOf(List<Rune?> piece) => string.Concat(piece.Select(character => character switch
    {
        null => ".",
        { IsAscii: true } ascii when Metacharacters.Contains((char)ascii.Value) => $@"\{ascii}",
        _ => character.ToString(),
    }));
}
