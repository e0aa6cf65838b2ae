using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Writing;

/// <summary>N-Quads, which for a single graph is N-Triples.</summary>
internal sealed class NQuadsWriter : ResultWriter
{
    private readonly TermWriter terms;
    private readonly int width;

    public NQuadsWriter(QueryResult result)
        : base(result)
    {
        terms = CreateTermWriter(TurtleSyntax.NTriples.Write);
        width = result.Kind == ResultKind.Dataset ? 4 : 3;
    }

    protected override void WriteRow(TermId[][] columns, int row)
    {
        for (var column = 0; column < width && columns[column][row].IsBound; column++)
        {
            terms.Write(columns[column][row]);
            Output.Write(' ');
        }

        Output.Write(".\n"u8);
    }
}
