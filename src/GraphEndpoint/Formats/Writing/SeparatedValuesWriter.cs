using System.Buffers;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Writing;

/// <summary>SPARQL 1.1 Query Results CSV and TSV Formats. TSV keeps whole terms; CSV keeps only their text.</summary>
internal sealed class SeparatedValuesWriter : ResultWriter
{
    private static readonly SearchValues<byte> NeedQuotes = SearchValues.Create("\",\r\n"u8);
    private static readonly Escaper DoubledQuotes = new(character => character == '"' ? "\"\"" : null);

    private readonly TermWriter terms;
    private readonly char separator;
    private readonly byte[] lineEnd;
    private readonly string variableMark;
    private readonly int width;

    private SeparatedValuesWriter(QueryResult result, TermSyntax syntax, char separator, byte[] lineEnd, string variableMark)
        : base(result)
    {
        terms = CreateTermWriter(syntax);
        width = result.Variables.Count;
        this.separator = separator;
        this.lineEnd = [.. lineEnd, .. new byte[OutputBuffer.Padding]];
        this.variableMark = variableMark;
    }

    public static SeparatedValuesWriter Csv(QueryResult result) => new(result, WriteCsvField, ',', [.. "\r\n"u8], "");

    public static SeparatedValuesWriter Tsv(QueryResult result) =>
        new(result, TurtleSyntax.WithoutPrefixes.Write, '\t', [.. "\n"u8], "?");

    protected override void WriteStart()
    {
        Output.Write(string.Join(separator, Result.Variables.Select(name => variableMark + FieldOf(name))));
        Output.WritePadded(lineEnd);
    }

    protected override void WriteRow(TermId[][] columns, int row)
    {
        for (var column = 0; column < width; column++)
        {
            if (column > 0)
            {
                Output.Write(separator);
            }

            if (columns[column][row] is { IsBound: true } id)
            {
                terms.Write(id);
            }
        }

        Output.WritePadded(lineEnd);
    }

    /// <summary>The caption of a column can be any text.</summary>
    private string FieldOf(string name) => separator switch
    {
        '\t' => name.ReplaceLineEndings(" ").Replace('\t', ' '),
        _ => name.AsSpan().ContainsAny(",\"\r\n") ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : name,
    };

    private static void WriteCsvField(TermKey term, OutputBuffer output)
    {
        var text = term.Text;
        if (term.Tag == TermTag.BlankNode)
        {
            BlankNodeLabels.WritePrefixed(text, output);
        }
        else if (text.ContainsAny(NeedQuotes))
        {
            DoubledQuotes.WriteQuoted(text, output);
        }
        else
        {
            output.Write(text);
        }
    }
}
