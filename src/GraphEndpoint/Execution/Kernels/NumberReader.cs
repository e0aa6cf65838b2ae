using System.Buffers;
using System.Globalization;
using GraphEndpoint.Functions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Kernels;

/// <summary>Replaces terms by the numbers that they spell: doubles, floats, and integers and decimals that are not inline.</summary>
internal sealed class NumberReader(QueryRun run)
{
    private static readonly SearchValues<byte> FloatingCharacters = SearchValues.Create("0123456789+-.eE"u8);

    private IdMemo? memo;

    /// <summary>What a cast makes of the usual spellings of a number; deferred for any other text.</summary>
    public static Cell Parse(ReadOnlySpan<byte> text, CellKind kind)
    {
        if (DecimalText.TryParseExact(text, out var unscaled, out var scale))
        {
            return kind == CellKind.Integer && scale > 0 ? Cell.Error : CellArithmetic.Cast(new(CellKind.Decimal, unscaled, scale), kind);
        }

        return kind switch
        {
            _ when text.ContainsAnyExcept(FloatingCharacters) => Cell.Deferred,
            CellKind.Float when float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) =>
                Cell.OfFloating(kind, number),
            CellKind.Double when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) =>
                Cell.OfFloating(kind, number),
            _ => Cell.Deferred,
        };
    }

    public void Read(Span<Cell> cells)
    {
        for (var index = 0; index < cells.Length; index++)
        {
            if (IsTyped(cells[index]))
            {
                ReadTyped(cells[index..]);
                return;
            }
        }
    }

    private static bool IsTyped(Cell cell) => cell.Kind == CellKind.Term && cell.Id.Tag == TermTag.TypedLiteral;

    private void ReadTyped(Span<Cell> cells)
    {
        using var ids = new Rented<TermId>(cells.Length);
        using var numbers = new Rented<int>(cells.Length);
        var count = 0;
        foreach (var cell in cells)
        {
            ids.Span[count] = cell.Id;
            count += IsTyped(cell) ? 1 : 0;
        }

        memo ??= new(run);
        var remembers = memo.IsWorthAsking(count);
        var next = remembers ? memo.Number(ids.Array, numbers.Span[..count]) : 0;
        var (known, place) = (memo.Results, 0);
        foreach (ref var cell in cells)
        {
            if (IsTyped(cell))
            {
                var number = numbers.Span[place++];
                cell = !remembers ? Read(cell.Id, run) : number == next ? known[next++] = Read(cell.Id, run) : known[number];
            }
        }
    }

    /// <summary>The number that a typed literal spells, or else the term itself.</summary>
    public static Cell Read(TermId id, QueryRun run)
    {
        var key = run.Terms.Decode(id);
        if (!key.Qualifier.StartsWith(InlineValues.XsdNamespace))
        {
            return Cell.Of(id);
        }

        var name = key.Qualifier[InlineValues.XsdNamespace.Length..];
        var number = name.SequenceEqual("double"u8) ? Parse(key.Text, CellKind.Double)
            : name.SequenceEqual("float"u8) ? Parse(key.Text, CellKind.Float)
            : Cell.Deferred;
        number = number.IsNumeric ? number : Cell.OfNumber(Value.Of(key.ToTerm()));
        return number.IsNumeric ? number : Cell.Of(id);
    }
}

/// <summary>An operand of which only the value counts, and not the spelling.</summary>
internal sealed class NumberKernel(Kernel operand, QueryRun run) : Kernel
{
    private readonly NumberReader reader = new(run);

    public override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        operand.Evaluate(batch, rows, results);
        reader.Read(results);
    }
}
