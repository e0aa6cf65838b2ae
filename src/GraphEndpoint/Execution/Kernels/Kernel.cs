using System.Buffers;
using GraphEndpoint.Execution.Expressions;
using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Kernels;

/// <summary>Evaluates a stable expression for many rows at a time. Whatever it does not defer is what the plain functions give.</summary>
internal abstract class Kernel
{
    public static ReadOnlySpan<int> AllRows(Batch batch) => Batch.FirstRows(batch.Count);

    public static void Gather(TermId[] column, ReadOnlySpan<int> rows, Span<TermId> ids)
    {
        // Rows are in ascending order, so these are all of them.
        if (rows is [0, .., var last] && last == rows.Length - 1)
        {
            column.AsSpan(0, rows.Length).CopyTo(ids);
            return;
        }

        for (var index = 0; index < rows.Length; index++)
        {
            ids[index] = column[rows[index]];
        }
    }

    /// <summary>Fills in one result for each of the rows, which are in ascending order.</summary>
    public abstract void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results);

    /// <summary>Evaluates only the rows at some places in the list, and leaves the other results as they are.</summary>
    public void EvaluateAt(ReadOnlySpan<int> places, Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        if (places.IsEmpty)
        {
            return;
        }

        using var chosen = new Rented<int>(places.Length);
        using var cells = new Rented<Cell>(places.Length);
        for (var index = 0; index < places.Length; index++)
        {
            chosen.Span[index] = rows[places[index]];
        }

        Evaluate(batch, chosen.Span, cells.Span);
        for (var index = 0; index < places.Length; index++)
        {
            results[places[index]] = cells.Span[index];
        }
    }
}

/// <summary>Room for the length of one call, so that an expression holds no buffers of its own.</summary>
internal readonly ref struct Rented<T>
{
    public Rented(int length)
    {
        Array = ArrayPool<T>.Shared.Rent(length);
        Span = Array.AsSpan(0, length);
    }

    public T[] Array { get; }

    public Span<T> Span { get; }

    public void Dispose() => ArrayPool<T>.Shared.Return(Array);
}

/// <summary>The row-by-row evaluator of an expression, compiled when it is first needed.</summary>
internal sealed class PlainExpression(Expression expression, QueryRun run, Variable? solution = null)
{
    public Evaluator Evaluator => field ??= EvaluatorCompiler.Compile(expression, run, solution);

    public Value Evaluate(Batch batch, int row) => Evaluator.Evaluate(batch, row);
}

internal sealed class VariableKernel(Variable variable) : Kernel
{
    public override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        var column = batch[variable];
        for (var index = 0; index < rows.Length; index++)
        {
            results[index] = Cell.Of(column[rows[index]]);
        }
    }
}

internal sealed class ConstantKernel(Cell value) : Kernel
{
    public override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results) => results.Fill(value);
}
