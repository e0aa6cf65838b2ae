using System.Globalization;
using GraphEndpoint.Functions;
using GraphEndpoint.Planning;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Kernels;

/// <summary>Gives ids to computed terms: lasting ones, or passing ones if they are only to be written.</summary>
internal sealed class TermMaker(QueryRun run, PassingTerms? passing = null)
{
    private byte[] buffer = [];

    public bool IsPassing => passing is not null;

    public TermId IdOf(scoped TermText term)
    {
        if (term.Tag == TermTag.Unbound)
        {
            return TermId.Unbound;
        }

        var key = term.ToKey(ref buffer);
        return passing is null ? run.Terms.IdOf(key) : passing.Add(key);
    }

    public TermId IdOf(in Value value) =>
        value.TryInline(out var id) || value.IsError ? id : IdOf(TermText.Of(new(TermKey.Encode(value.ToTerm()!))));

    /// <summary>For any cell that is not deferred.</summary>
    public TermId IdOf(Cell cell)
    {
        if (cell.TryGetId(out var id))
        {
            return id;
        }

        // In this range, the framework's shortest spelling has no exponent and is that of XPath.
        if (cell.Kind < CellKind.Float || Math.Abs(cell.Floating) is not (>= 0.001 and < 1e6))
        {
            return IdOf(cell.ToValue());
        }

        Span<byte> text = stackalloc byte[32];
        _ = cell.Kind == CellKind.Float
            ? ((float)cell.Floating).TryFormat(text, out var length, provider: CultureInfo.InvariantCulture)
            : cell.Floating.TryFormat(text, out length, provider: CultureInfo.InvariantCulture);
        var datatype = cell.Kind == CellKind.Float
            ? "http://www.w3.org/2001/XMLSchema#float"u8
            : "http://www.w3.org/2001/XMLSchema#double"u8;
        return IdOf(new TermText(TermTag.TypedLiteral, text[..length], datatype));
    }
}
