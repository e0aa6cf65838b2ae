using System.Runtime.CompilerServices;

namespace GraphEndpoint.Execution.Kernels;

/// <summary>|| if the deciding value is true, and &amp;&amp; if it is false. Each operand sees only the rows that are still open.</summary>
internal sealed class ConnectiveKernel(Kernel[] operands, bool deciding) : Kernel
{
    public override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        using var places = new Rented<int>(rows.Length);
        using var open = new Rented<int>(rows.Length);
        using var cells = new Rented<Cell>(rows.Length);
        AllRows(batch)[..rows.Length].CopyTo(places.Span);
        rows.CopyTo(open.Span);
        results.Fill(Cell.Of(!deciding));
        var (count, decided) = (rows.Length, Cell.Of(deciding));
        for (var operand = 0; operand < operands.Length && count > 0; operand++)
        {
            operands[operand].Evaluate(batch, open.Span[..count], cells.Span[..count]);
            var stillOpen = 0;
            for (var index = 0; index < count; index++)
            {
                var (truth, place) = (cells.Span[index].Truth, places.Span[index]);
                var decides = truth.Kind == CellKind.Boolean && truth.Bits == decided.Bits;

                // A deferred operand outweighs an error, as it may yet decide.
                if (decides || (truth.Kind != CellKind.Boolean && results[place].Kind != CellKind.Deferred))
                {
                    results[place] = truth;
                }

                (places.Span[stillOpen], open.Span[stillOpen]) = (place, open.Span[index]);
                stillOpen += decides ? 0 : 1;
            }

            count = stillOpen;
        }
    }
}

internal sealed class IfKernel(Kernel condition, Kernel whenTrue, Kernel whenFalse) : Kernel
{
    public override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        condition.Evaluate(batch, rows, results);
        using var trues = new Rented<int>(rows.Length);
        using var falses = new Rented<int>(rows.Length);
        var (trueCount, falseCount) = (0, 0);
        for (var index = 0; index < results.Length; index++)
        {
            var truth = results[index] = results[index].Truth;
            trues.Span[trueCount] = falses.Span[falseCount] = index;
            if (truth.Kind == CellKind.Boolean)
            {
                trueCount += (int)truth.Bits;
                falseCount += 1 - (int)truth.Bits;
            }
        }

        whenTrue.EvaluateAt(trues.Span[..trueCount], batch, rows, results);
        whenFalse.EvaluateAt(falses.Span[..falseCount], batch, rows, results);
    }
}

/// <summary>Asks each kernel about the rows for which those before it gave an error (as COALESCE does), or deferred.</summary>
internal sealed class FallbackKernel(CellKind failure, params Kernel[] choices) : Kernel
{
    public Kernel First => choices[0];

    public override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        choices[0].Evaluate(batch, rows, results);
        using var places = new Rented<int>(rows.Length);
        foreach (var choice in choices.AsSpan(1))
        {
            var count = 0;
            for (var index = 0; index < results.Length; index++)
            {
                if (results[index].Kind == failure)
                {
                    places.Span[count++] = index;
                }
            }

            choice.EvaluateAt(places.Span[..count], batch, rows, results);
        }
    }
}
